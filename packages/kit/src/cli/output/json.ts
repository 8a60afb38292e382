import { toBytes } from '@npaths/core/internal/paths';

export type Fields = Readonly<Record<string, string | number | bigint | readonly string[]>>;

/** One line of JSON. Text that is not UTF-8 gets a second field with its bytes, and numbers are exact. */
export function toJson(fields: Fields): string {
  const members = Object.entries(fields).flatMap(([name, value]) => {
    if (typeof value === 'number' || typeof value === 'bigint') return `"${name}":${value}`;
    const write = (convert: (text: string) => string): string =>
      JSON.stringify(typeof value === 'string' ? convert(value) : value.map(convert));
    const readable = `"${name}":${write((text) => text.toWellFormed())}`;
    if ([value].flat().every((text) => text.isWellFormed())) return readable;
    return [readable, `"${name}_base64":${write((text) => toBytes(text).toString('base64'))}`];
  });
  // JSON lets these through, but a terminal would act on them.
  return `{${members.join(',')}}`.replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
