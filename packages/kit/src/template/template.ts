import {
  causeOf,
  display,
  isAbsolute,
  isSpecialName,
  NpathsError,
  onPath,
  pathError,
  pathOf,
  pathRules,
  shown,
  type Path,
} from '@npaths/core/internal';
import { contextOf, type Context, type Entry, type Scope, type Variable } from './context.js';
import { compileFilter, type Filter } from './filters.js';
import { compileVariable, isVariable } from './find-variable.js';
import type { Lookup } from './lookup.js';
import { parseTemplate, type Call, type Placeholder } from './parse.js';

interface Slot extends Variable {
  readonly name: string;
  readonly format: string | undefined;
  readonly filters: readonly Filter[];
  readonly filterNames: readonly string[];
}

// With a fixed text, these would put all paths in one group.
const NEED_A_VARIABLE = ['--by', '--batch-by'];
// Keeps the sort keys of dates before 1970 above zero.
const SORT_EPOCH_MICROSECONDS = 10n ** 19n;

class MissingValueError extends NpathsError {}

/** Text with placeholders. It is only ever filled in, never run. */
export class Template {
  private readonly parts: readonly (string | Slot)[];
  private readonly slots: readonly Slot[];

  constructor(
    readonly source: string,
    readonly scope: Scope,
    readonly option: string,
    /** Changes the text between the placeholders. */
    mapText: (text: string) => string = String,
  ) {
    try {
      this.parts = parseTemplate(source).map((part, index, parts) =>
        typeof part === 'string' ? withoutDotOfExtension(mapText(part), parts[index + 1]) : compileSlot(part, scope),
      );
    } catch (error) {
      throw new NpathsError(`${option} ${display(source)}: ${causeOf(error)}`, { cause: error });
    }
    this.slots = this.parts.filter((part) => typeof part !== 'string');
    if (this.hasVariables || !NEED_A_VARIABLE.includes(option)) return;
    const meant = isVariable(source.split(/[:|]/)[0]!, scope) ? source : 'stem';
    throw new NpathsError(
      `${option} ${display(source)} has no variable; write variables in braces, as in '{${meant}}'`,
    );
  }

  get hasVariables(): boolean {
    return this.slots.length > 0;
  }

  /** Whether filling it in reads the bytes of files, as `{hash}` does. */
  get readsContent(): boolean {
    return this.slots.some(({ readsContent }) => readsContent);
  }

  /** The variable, if the template is one placeholder and nothing else. */
  get soleVariable(): Pick<Slot, 'name' | 'kind' | 'format' | 'filterNames' | 'instant'> | undefined {
    return this.parts.length === 1 ? this.slots[0] : undefined;
  }

  get startsWithPath(): boolean {
    const [first] = this.parts;
    return typeof first === 'object' && first.kind === 'path';
  }

  /** Its text, with a NUL for each value. */
  get typed(): string {
    return this.parts.map((part) => (typeof part === 'string' ? pathRules.withSlashes(part) : '\0')).join('');
  }

  uses(variable: string): boolean {
    return this.slots.some(({ name }) =>
      name.split('?').some((one) => one === variable || one.startsWith(`${variable}.`)),
    );
  }

  /** Must come before filling in, as it reads the files, many at a time where that is faster. */
  async load(entries: readonly Entry[]): Promise<void> {
    for (const { load } of this.slots) await load?.(withPhotos(entries));
  }

  text(context: Context): string {
    let text = '';
    for (const part of this.parts) text += typeof part === 'string' ? part : filter(part, read(part, context), context);
    return text;
  }

  /** Whether none of its values is missing or empty. */
  hasValue(context: Context): boolean {
    try {
      return this.slots.every((slot) => filter(slot, read(slot, context), context) !== '');
    } catch (error) {
      if (error instanceof MissingValueError) return false;
      throw error;
    }
  }

  /** Like `text`, but a date with no format or filter gives its whole instant, as a number. */
  sortKey(context: Context): string {
    let key = '';
    for (const part of this.parts) {
      if (typeof part === 'string') key += part;
      else key += instantKey(part, context) ?? filter(part, read(part, context), context);
    }
    return key;
  }

  /** Fills in a name or a folder. Only what was typed, `{dir}`, `{subdir}` and `{path}` can make folders or lead out of one. */
  path(context: Context): Path {
    let path = '';
    // The same path with a NUL for each untrusted value, to tell a typed `..` from one that a value brought.
    let typed = '';
    // An empty {subdir} takes the slash after it away, or the path could start at the root.
    let isAfterNoFolder = false;
    for (const part of this.parts) {
      if (typeof part === 'string') {
        const slashed = pathRules.withSlashes(part);
        const text = isAfterNoFolder ? slashed.replace(/^\//, '') : slashed;
        path += text;
        typed += text;
        continue;
      }
      const raw = read(part, context);
      const startsName = path === '' || path.endsWith('/');
      let value = pathRules.withSlashes(safeValue(part, raw, context, startsName));
      // The folder for a.pdf is pdf, as .pdf would be hidden.
      const startsFolder =
        startsName && (this.option === '--into' || this.source.includes('/', this.source.indexOf('{ext')));
      if (part.name === 'ext' && startsFolder) value = value.replace(/^\./, '');
      isAfterNoFolder = part.kind === 'path' && raw === '' && value === '' && startsName;
      path += value;
      typed += part.kind === 'path' ? raw || value : '\0';
    }
    path = pathRules.mendValues(path, typed);
    if (leadsFurther(path, typed)) {
      throw pathError(
        pathOf(context.entry),
        `${this.option} gives ${display(path)}, but a value may not lead out of the folder`,
      );
    }
    return path;
  }
}

/** Whether `path` starts at the root, or goes up more often, where `typed` does not. */
export function leadsFurther(path: Path, typed: Path): boolean {
  const climbs = (text: Path): number =>
    pathRules
      .withSlashes(text)
      .split('/')
      .filter((name) => name === '..').length;
  return (
    (isAbsolute(pathRules.withSlashes(path)) && !isAbsolute(pathRules.withSlashes(typed))) ||
    (path.includes('..') && climbs(path) > climbs(typed))
  );
}

function withPhotos(entries: readonly Entry[]): readonly Entry[] {
  const photos = entries.filter(({ member }) => member?.photo).map(({ member }) => member!.photo!);
  return photos.length === 0 ? entries : [...new Set(entries.concat(photos))];
}

function compileSlot({ variable, filters: calls }: Placeholder, scope: Scope): Slot {
  const at = calls.findLastIndex(({ name, argument }) => name === 'lookup' && argument);
  const filters = calls.slice(at + 1);
  return {
    ...(at === -1
      ? compileVariable(variable, scope)
      : lookedUp(compileSlot({ variable, filters: calls.slice(0, at) }, scope), calls[at]!.argument!, scope)),
    name: variable.name,
    format: variable.argument,
    filters: filters.map((call) => compileFilter(call)),
    filterNames: filters.map(({ name }) => name),
  };
}

/** A value that was looked up comes from a file's content, so it is as little trusted as a tag. */
function lookedUp(key: Slot, argument: string, { encoding, isNegated }: Scope): Variable {
  let lookup: Lookup;
  const keyOf = (context: Context): string | undefined => {
    const value = read(key, context);
    return value === undefined && !key.filterNames.includes('default') ? undefined : filter(key, value, context);
  };
  return {
    kind: 'tag',
    readsContent: key.readsContent,
    absence: `its {${key.name}} has no value in ${shown(argument)}`,
    load: async (entries) => {
      lookup ??= await (await import('./lookup.js')).loadLookup(argument, key.name === 'ext', encoding);
      await key.load?.(entries);
      if (isNegated) lookup.refuseNearMisses(entries.flatMap((entry) => keyOf(contextOf(entry)) ?? []));
    },
    read: (context) => {
      const text = keyOf(context);
      return text === undefined ? undefined : lookup.valueOf(text);
    },
  };
}

/** `{ext}` has its own dot, so `{stem}.{ext}` is `{stem}{ext}`. */
function withoutDotOfExtension(text: string, next: string | Placeholder | undefined): string {
  const keepsDot = ({ name }: Call): boolean => ['lower', 'upper', 'ascii', 'nfc', 'nfd', 'trim'].includes(name);
  const isExtension = typeof next === 'object' && next.variable.name === 'ext' && next.filters.every(keepsDot);
  return isExtension ? text.replace(/\.$/, '') : text;
}

function instantKey(slot: Slot, context: Context): string | undefined {
  const instant = slot.filterNames.every((name) => name === 'default') ? slot.instant?.(context) : undefined;
  return instant === undefined ? undefined : String(BigInt(Math.round(instant * 1000)) + SORT_EPOCH_MICROSECONDS);
}

function read(slot: Slot, context: Context): string | undefined {
  return onPath(pathOf(context.entry), () => slot.read(context));
}

function safeValue(slot: Slot, raw: string | undefined, context: Context, startsName: boolean): string {
  if (slot.kind === 'path' || slot.kind === 'date') return filter(slot, raw, context);
  const value = filter(slot, raw && pathRules.withSlashes(raw).replace(/[/\0]/g, '_'), context);
  if (slot.kind === 'tag' && raw && startsName) return value.replace(/^\./, '_');
  if (slot.kind !== 'key') return value;
  if (isSpecialName(value)) return value === '' && slot.name !== 'key' && !startsName ? '' : '_';
  return startsName ? value.replace(/^\./, '_') : value;
}

function filter(slot: Slot, raw: string | undefined, context: Context): string {
  if (raw !== undefined && slot.filters.length === 0) return raw;
  const path = pathOf(context.entry);
  let value = raw;
  for (const [index, apply] of slot.filters.entries())
    if (value !== undefined || slot.filterNames[index] === 'default') value = onPath(path, () => apply(value ?? ''));
  if (value !== undefined) return value;
  const { absence = `has no {${slot.name}}` } = slot;
  const { message, problems } = pathError(path, `${absence}; to allow that, add the filter default:TEXT`);
  throw new MissingValueError(message, { problems });
}
