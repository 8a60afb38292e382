import {
  asDir,
  display,
  isAbsolute,
  once,
  pathRules,
  realPath,
  withoutTrailingSlash,
  type Path,
} from '@npaths/core/internal';
import type { Captures, Context, Definition, Entry, Read, Scope } from './context.js';
import { GREP_FACT, stemLength } from './facts.js';
import { textVariable } from './padding.js';
import { groupsOf, type GroupNames } from './regex.js';

const FIELDS = /^f(-?[1-9]\d*)(?:\.\.(-?[1-9]\d*)?)?$/;
const PARENT = /^parent([1-9]\d*)?$/;

export function stemOf({ entry, name }: Context): string {
  return name.slice(0, stemLength(entry, name));
}

/** Empty for a file right in the folder that was searched. */
export function subfolderOf({ dir, top }: Entry): Path {
  if (top === undefined)
    throw new Error(`was not found by -R, so it has no {subdir}; {dir} is the whole path of its folder`);
  return withoutTrailingSlash(dir.slice(asDir(top).length));
}

/** `{1}`, or a named group. */
export function groupVariable(name: string, { captures, match, greps, hasKey }: Scope): Definition | undefined {
  const isIndex = /^\d+$/.test(name);
  const isIn = ({ count, names }: GroupNames): boolean => (isIndex ? Number(name) <= count : names.includes(name));
  const pick = (found: Context['captures'] | null): string =>
    (isIndex ? found?.[Number(name)] : found?.groups?.[name]) ?? '';
  if (captures && isIn(captures))
    return textVariable((context) => pick(context.captures), hasKey ? { kind: 'key' } : {});
  const isOfName = match !== undefined && isIn(groupsOf(match));
  const ofLines = [...greps.keys()].filter((index) => isIn(groupsOf(greps[index]!)));
  if (Number(isOfName) + ofLines.length > 1 && name !== '0')
    throw new Error(
      `${isOfName ? 'both --match and --grep' : 'several --grep'} have a group {${name}}; give the groups names of their own, as in (?<id>\\d+)`,
    );
  // Matching again is cheaper than keeping a match for each of a million paths.
  if (isOfName) return textVariable(({ entry }) => pick(match.exec(entry.name)));
  if (ofLines.length === 0) return undefined;
  return textVariable(({ entry }) => pick(entry.facts?.get(GREP_FACT + ofLines[0]) as Captures), {
    kind: 'key',
    readsContent: true,
  });
}

/** `{f1}`, `{f-1}`, `{f1..2}` or `{f2..}`. */
export function fieldVariable(name: string, { fieldSeparator }: Scope): Definition | undefined {
  const range = FIELDS.exec(name);
  if (range === null) return undefined;
  const first = Number(range[1]);
  const last = name.endsWith('..') ? -1 : Number(range[2] ?? first);
  const read: Read = (context) => {
    const fields = stemOf(context).split(fieldSeparator);
    const from = first > 0 ? first - 1 : fields.length + first;
    const to = last > 0 ? last - 1 : fields.length + last;
    return from >= 0 && from <= to && to < fields.length ? fields.slice(from, to + 1).join(fieldSeparator) : undefined;
  };
  return textVariable(read, {
    absence: `has no field {${name}} when split at ${display(fieldSeparator)} (--field-sep)`,
  });
}

/** `{parent}`, `{parent2}` and up. Folders are named as they were spelled, unless the spelling has `..` there. */
export function parentVariable(name: string): Definition | undefined {
  const match = PARENT.exec(name);
  if (match === null) return undefined;
  const level = Number(match[1] ?? 1);
  const workingNames = once(() => namesIn(realPath('.')));
  const parentOf = ({ dir, folder }: Entry): string | undefined => {
    let names = namesIn(dir);
    if (names.length < level && !isAbsolute(dir)) names = [...workingNames(), ...names];
    if (names.slice(-level).includes('..')) names = namesIn(folder.path);
    return names.at(-level) ?? (level === 1 ? '' : undefined);
  };
  return textVariable(({ entry }) => parentOf(entry), { absence: `has no folder ${level} levels up` });
}

function namesIn(path: string): string[] {
  return path
    .slice(pathRules.rootOf(path).length)
    .split('/')
    .filter((name) => name !== '' && name !== '.');
}
