import {
  causeOf,
  display,
  isAbsolute,
  isSpecialName,
  NpathsError,
  pathError,
  pathOf,
  pathRules,
  withPath,
  type Path,
} from '@npaths/core/internal/paths';
import type { Context, Entry, Scope, Variable } from './context.js';
import { compileFilter, type Filter } from './filters.js';
import { compileVariable } from './lookup.js';
import { parseTemplate, type Placeholder } from './parse.js';

interface Slot extends Variable {
  readonly name: string;
  readonly format: string | undefined;
  readonly filters: readonly Filter[];
  readonly filterNames: readonly string[];
  /** Where filtering starts for a file that has no value, or -1 if that is an error. */
  readonly defaultIndex: number;
}

// Keeps the sort keys of dates before 1970 above zero.
const SORT_EPOCH_MICROSECONDS = 10n ** 19n;

/** Text with placeholders. It is only ever filled in, never run. */
export class Template {
  private readonly parts: readonly (string | Slot)[];
  private readonly slots: readonly Slot[];

  constructor(
    readonly source: string,
    readonly scope: Scope,
    readonly option: string,
  ) {
    try {
      this.parts = parseTemplate(source).map((part) => (typeof part === 'string' ? part : compileSlot(part, scope)));
    } catch (error) {
      throw new NpathsError(`${option} ${display(source)}: ${causeOf(error)}`, { cause: error });
    }
    this.slots = this.parts.filter((part) => typeof part !== 'string');
    if (this.parts.some((part, index) => doublesDot(part, this.parts[index + 1])))
      scope.note(`${option} ${display(source)} gives two dots, as {ext} has its own; write {stem}{ext}`);
  }

  get hasVariables(): boolean {
    return this.slots.length > 0;
  }

  /** Whether filling it in reads the bytes of files, as `{hash}` does. */
  get readsContent(): boolean {
    return this.slots.some(({ readsContent }) => readsContent);
  }

  /** The variable, if the template is one placeholder and nothing else. */
  get soleVariable(): Pick<Slot, 'name' | 'kind' | 'format' | 'filterNames'> | undefined {
    return this.parts.length === 1 ? this.slots[0] : undefined;
  }

  get startsWithPath(): boolean {
    const [first] = this.parts;
    return typeof first === 'object' && first.kind === 'path';
  }

  uses(variable: string): boolean {
    return this.slots.some(({ name }) => name.split('?').includes(variable));
  }

  /** Must come before filling in, as it reads the files, many at a time where that is faster. */
  async load(entries: readonly Entry[]): Promise<void> {
    for (const { load } of this.slots) await load?.(entries);
  }

  text(context: Context): string {
    let text = '';
    for (const part of this.parts) text += typeof part === 'string' ? part : filter(part, part.read(context), context);
    return text;
  }

  /** Like `text`, but a date with no format or filter gives its whole instant, as a number. */
  sortKey(context: Context): string {
    let key = '';
    for (const part of this.parts) {
      if (typeof part === 'string') key += part;
      else key += instantKey(part, context) ?? filter(part, part.read(context), context);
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
      const raw = part.read(context);
      const startsName = path === '' || path.endsWith('/');
      const value = pathRules.withSlashes(safeValue(part, raw, context, startsName));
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

function compileSlot({ variable, filters }: Placeholder, scope: Scope): Slot {
  return {
    ...compileVariable(variable, scope),
    name: variable.name,
    format: variable.argument,
    filters: filters.map((call) => compileFilter(call, scope.note)),
    filterNames: filters.map(({ name }) => name),
    defaultIndex: filters.findIndex(({ name }) => name === 'default'),
  };
}

function doublesDot(part: string | Slot, next: string | Slot | undefined): boolean {
  if (typeof part !== 'string' || typeof next !== 'object' || !part.endsWith('.') || next.name !== 'ext') return false;
  return !next.filterNames.some((name) => name === 'slice' || name === 'slug');
}

function instantKey(slot: Slot, context: Context): string | undefined {
  const instant = slot.filterNames.every((name) => name === 'default') ? slot.instant?.(context) : undefined;
  return instant === undefined ? undefined : String(BigInt(Math.round(instant * 1000)) + SORT_EPOCH_MICROSECONDS);
}

function safeValue(slot: Slot, raw: string | undefined, context: Context, startsName: boolean): string {
  if (slot.kind === 'path' || slot.kind === 'date') return filter(slot, raw, context);
  const value = filter(slot, raw && pathRules.withSlashes(raw).replace(/[/\0]/g, '_'), context);
  if (slot.kind === 'tag' && raw && startsName) return value.replace(/^\./, '_');
  if (slot.kind !== 'key') return value;
  if (isSpecialName(value)) return value === '' && slot.name !== 'key' && !startsName ? '' : '_';
  return startsName ? value.replace(/^\./, '_') : value;
}

function filter({ filters, defaultIndex, absence, name }: Slot, raw: string | undefined, context: Context): string {
  try {
    if (raw === undefined && defaultIndex === -1) {
      throw new Error(`${absence ?? `has no {${name}}`}; to allow that, add the filter default:TEXT`);
    }
    let value = raw ?? '';
    for (let index = raw === undefined ? defaultIndex : 0; index < filters.length; index++)
      value = filters[index]!(value);
    return value;
  } catch (error) {
    throw withPath(pathOf(context.entry), error);
  }
}
