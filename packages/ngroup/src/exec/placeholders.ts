import { pathRules } from '@npaths/core/internal';
import { isVariable, type Scope } from '@npaths/kit/template';

export const MEMBERS = '{}';
export const KEY = '{key}';

/** fd's placeholders, and the variables that each stands for. `{.}` is `{path}` without `{ext}`. */
export const SHORTHANDS: Readonly<Record<string, string>> = {
  '{}': '{path}',
  '{.}': '{path}',
  '{/}': '{name}',
  '{//}': '{dir}',
  '{/.}': '{stem}',
};

export interface Braces {
  /** With its braces. */
  readonly source: string;
  /** What comes before its format and its filters. */
  readonly name: string;
  readonly before: string;
  readonly after: string;
}

/** The placeholders and template variables in an argument. */
export function findPlaceholders(text: string, scope: Scope): Braces[] {
  return findBraces(text).filter(({ source, name }) => source in SHORTHANDS || isVariable(name, scope));
}

/** Each pair of braces, but for those that plainly belong to another language. */
export function findBraces(text: string): Braces[] {
  const all = Array.from(text.matchAll(/\{[^{}]*\}/g), ({ 0: source, index }) => ({
    source,
    name: source.slice(1, -1).split(/[:|]/)[0]!,
    // On Windows, the backslash of out\{stem} escapes nothing.
    before: pathRules.withSlashes(text.slice(0, index)),
    after: text.slice(index + source.length),
  }));
  return all.filter((braces) => !isForeign(braces));
}

function isForeign({ source, before, after }: Braces): boolean {
  // ${1} in a shell, %{size} in rpm and curl, and an escaped brace.
  if (/(?:[$\\]|(?<!\d)%)$/.test(before)) return true;
  // {{name}} in Go's and Mustache's templates.
  if (before.endsWith('{') && after.startsWith('}')) return true;
  // An object, as in {name: .title}.
  if (/^\{\w+:[\s."'$]/.test(source)) return true;
  // [0-9]{2} in a regex, and git's HEAD@{1}.
  if (/^\{\d+\}$/.test(source)) return /(?:[\])@]|\\\w)$/.test(before);
  return source === MEMBERS && isEmptyObject(before, after);
}

/** `d = {}`, `f({})`, `[1, {}]`, `{"a": {}}` and git's `v1^{}`. */
function isEmptyObject(before: string, after: string): boolean {
  if (before.endsWith('^') && after === '') return true;
  // A file's name, as in copy({}).txt.
  if (/^[)\]]\.\w+$/.test(after)) return false;
  if (/(?:\w\(|\s=\s|=>\s?)$/.test(before)) return /^\s*(?:$|[;,)}\]])|^\n/.test(after);
  return /[[{(]/.test(before) && /[:,[]\s*$/.test(before) && /^\s*[,)}\]]/.test(after);
}
