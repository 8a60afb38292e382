/** Cameras and taggers pad their fields with spaces or NULs. An empty field is no value. */
export function cleanText(value: unknown): string | undefined {
  return (
    (typeof value === 'string' &&
      value
        .toWellFormed()
        .replace(/[\0-\x1f\x7f]+/g, ' ')
        .trim()) ||
    undefined
  );
}
