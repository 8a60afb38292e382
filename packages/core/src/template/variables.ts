import { withoutTrailingSlash } from '../paths/name.js';
import { display } from '../paths/quote.js';
import { randomText } from '../system/random.js';
import { didYouMean } from '../system/suggest.js';
import type { Context, Definition, Read, Scope, Variable } from './context.js';
import { dateVariable } from './dates.js';
import { digestOf, linesOf, statsOf, stemLength } from './facts.js';
import { padFilter, parseWidth } from './filters.js';
import type { Call } from './parse.js';
import { groupsOf, type GroupNames } from './regex.js';

type Named = [string, Definition];

const FIELDS = /^f(-?[1-9]\d*)(?:\.\.(-?[1-9]\d*)?)?$/;
const DEFAULT_RANDOM_LENGTH = 4;

export function compileVariable({ name, argument }: Call, scope: Scope): Variable {
  const named = namedVariables(scope);
  const definition = groupVariable(name, scope) ?? named.get(name) ?? fieldVariable(name, scope);
  if (definition !== undefined) return definition(argument);
  if (/^\d+$/.test(name)) throw new Error(`there is no group {${name}}; groups are the (...) of the regex or --match`);
  if (['n', 'total', 'key'].includes(name)) throw new Error(`{${name}} has no value here`);
  const known = [...named.keys(), ...(scope.match ? groupsOf(scope.match).names : [])];
  throw new Error(`unknown variable {${name}}${didYouMean(name, known, (word) => `{${word}}`)}`);
}

/** A variable whose format, if it is given one, is a width to fill with zeros. */
export function textVariable(read: Read, details: Omit<Variable, 'read'> = {}): Definition {
  return (format) => {
    if (format === undefined) return { ...details, read };
    const pad = padFilter(format);
    const readPadded: Read = (context) => {
      const value = read(context);
      return value === undefined ? undefined : pad(value);
    };
    return { ...details, read: readPadded };
  };
}

function namedVariables(scope: Scope): Map<string, Definition> {
  const counters: Named[] = [
    ['n', textVariable(({ n }) => String(n))],
    ['total', textVariable(({ total }) => String(total))],
  ];
  const key: Named = ['key', textVariable((context) => context.key, { kind: 'key' })];
  return new Map([
    ['name', textVariable(({ name }) => name)],
    ['stem', textVariable(stemOf)],
    ['ext', textVariable(({ entry, name }) => name.slice(stemLength(entry, name)))],
    ['path', textVariable(({ entry, name }) => entry.dir + name, { kind: 'path' })],
    ['dir', textVariable(({ entry }) => withoutTrailingSlash(entry.dir) || '.', { kind: 'path' })],
    ['parent', textVariable(parentOf)],
    ['size', textVariable(({ entry }) => String(statsOf(entry).size))],
    ['lines', textVariable(({ entry }) => String(linesOf(entry)))],
    ['hash', digestVariable('sha256')],
    ['md5', digestVariable('md5')],
    ['sha1', digestVariable('sha1')],
    ['mtime', dateVariable(({ entry }) => new Date(statsOf(entry).mtime), 'local')],
    ['atime', dateVariable(({ entry }) => new Date(statsOf(entry).atime), 'local')],
    ['btime', (format) => ({ ...dateVariable(birthOf, 'local')(format), absence: 'its filesystem keeps no {btime}' })],
    ['now', dateVariable(() => scope.now, 'local')],
    ['rand', randomVariable(scope)],
    ...(scope.extras ?? []),
    ...(scope.hasCounter ? counters : []),
    ...(scope.hasKey ? [key] : []),
  ]);
}

function stemOf({ entry, name }: Context): string {
  return name.slice(0, stemLength(entry, name));
}

/** As it was spelled, unless the spelling does not say. */
function parentOf({ entry }: Context): string {
  const spelled = entry.dir.split('/').findLast((name) => name !== '' && name !== '.');
  return spelled === undefined || spelled === '..' ? entry.folder.name : spelled;
}

function birthOf({ entry }: Context): Date | undefined {
  const { btime } = statsOf(entry);
  return btime === 0 ? undefined : new Date(btime);
}

function digestVariable(algorithm: string): Definition {
  return (format) => {
    const length = format === undefined ? undefined : parseWidth(format);
    return { read: ({ entry }) => digestOf(entry, algorithm).slice(0, length) };
  };
}

function randomVariable({ random }: Scope): Definition {
  return (format) => {
    const length = format === undefined ? DEFAULT_RANDOM_LENGTH : parseWidth(format);
    return { read: () => randomText(length, random) };
  };
}

function groupVariable(name: string, { captures, match, hasKey }: Scope): Definition | undefined {
  const isIndex = /^\d+$/.test(name);
  const isIn = ({ count, names }: GroupNames): boolean => (isIndex ? Number(name) <= count : names.includes(name));
  const pick = (found: Context['captures'] | null): string =>
    (isIndex ? found?.[Number(name)] : found?.groups?.[name]) ?? '';
  if (captures && isIn(captures))
    return textVariable((context) => pick(context.captures), hasKey ? { kind: 'key' } : {});
  // Matching again is cheaper than keeping a match for each of a million paths.
  if (match && isIn(groupsOf(match))) return textVariable(({ entry }) => pick(match.exec(entry.name)));
  return undefined;
}

function fieldVariable(name: string, { fieldSeparator }: Scope): Definition | undefined {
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
