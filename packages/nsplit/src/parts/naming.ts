import type { Source } from '@npaths/content';
import { getOrAdd, isBug, NpathsError, pathOf, shown, type Path, type Spelled } from '@npaths/core/internal';
import {
  counterAt,
  Destination,
  type Captures,
  type Context,
  type Entry,
  type GroupNames,
  type Scope,
} from '@npaths/kit/template';
import type { Options } from '../cli.js';

/** What a part's content gives to its name. */
export interface Key {
  readonly key?: string;
  /** Where values are joined by `_` and hold one too: the key with a NUL for those, so that a_b,c and a,b_c differ. */
  readonly exactKey?: string;
  readonly captures?: Captures;
}

/** What a part is named after. */
export interface Label extends Key {
  readonly index: number;
}

// Digits pass through most filters unchanged.
export const ANY_NUMBER = '918273645546372';
export const ANY_TOTAL = '827364554637281';
export const ANY_KEY = '736455463728190';

const STDIN_NAME = 'part';
const MIN_BYTES_WIDTH = 3;
const CONTENT_VARIABLES = ['size', 'lines', 'hash', 'md5', 'sha1'];
const FILE_VARIABLES = [...CONTENT_VARIABLES, 'mtime', 'atime', 'btime'];
// The folders of `<(command)`, /dev/stdin and devices.
const SYSTEM_FOLDER = /^\/(?:dev|dev\/fd|proc\/[^/]+\/fd)\/$/;

export class Naming {
  /** Whether two sections with one key get one name, and so are appended. */
  readonly repeatsNames: boolean;
  /** Whether two keys may get one name, as through `{key|slice:0:7}`. */
  readonly mayMergeKeys: boolean;
  private readonly usesKey: boolean;
  private readonly scope: Scope;
  private readonly byWidth = new Map<number, Destination>();

  constructor(
    private readonly options: Options,
    scope: Scope,
    { hasKey, groups }: { hasKey?: boolean; groups?: GroupNames },
  ) {
    this.scope = { ...scope, captures: groups, hasCounter: true, hasKey };
    const uses = (variable: string): boolean => this.destination(1).uses(variable);
    const numbers = groups ? Array.from({ length: groups.count + 1 }, (_, index) => String(index)) : [];
    this.usesKey = ['key', ...numbers, ...(groups?.names ?? [])].some(uses);
    this.repeatsNames = !uses('n') && !uses('rand');
    const hasWholeKey = [options.to ?? '{key}', options.into].some((template) => template?.includes('{key}'));
    this.mayMergeKeys = this.repeatsNames && this.usesKey && !hasWholeKey;
  }

  /** Reads ahead what the names need from the sources. A pipe is left alone, as that would use up its data. */
  load(sources: readonly Source<Entry>[]): Promise<void> {
    return this.destination(1).load(sources.filter(({ isRereadable }) => isRereadable).map(({ entry }) => entry));
  }

  /** Equal for keys that share a part: the template makes them equal, and not just making their names safe. */
  identify(source: Source<Entry>, key: Key): string {
    const destination = this.destination(1);
    const context = this.context(source, key, 0, 1);
    const exact = key.exactKey === undefined ? context : { ...context, key: key.exactKey };
    const names = `${pathOf(destination.preview(context))}\0${rawName(destination, exact)}`;
    // A template that ignores the key is a slip, and must not put everything into one part.
    return this.usesKey ? names : `${names}\0${key.key}`;
  }

  /** Equal for sources that would give each key the same name. Nothing if names do not come from keys alone. */
  sharedName(source: Source<Entry>): string | undefined {
    return this.repeatsNames && this.usesKey ? this.pattern(source) : undefined;
  }

  /** A part's path, with `ANY_NUMBER` for `{n}`, `ANY_TOTAL` for `{total}` and `ANY_KEY` for what content gives. */
  pattern(source: Source<Entry>): Path | undefined {
    const groups = Object.fromEntries((this.scope.captures?.names ?? []).map((name) => [name, ANY_KEY]));
    const values = Array.from({ length: (this.scope.captures?.count ?? 0) + 1 }, () => ANY_KEY);
    const context = this.context(source, { key: ANY_KEY, captures: { ...values, groups } }, 0, +ANY_TOTAL);
    try {
      return pathOf(this.spell(source, this.destination(1), { ...context, n: BigInt(ANY_NUMBER) }));
    } catch (error) {
      // A filter may take only real keys. Any other fault comes again with the first part.
      if (isBug(error)) throw error;
      return undefined;
    }
  }

  /** The name before the total is known, which is enough to tell the filesystem and whether to compress. */
  provisional(source: Source<Entry>, label: Label): Spelled {
    const unavailable = source.isStdin ? FILE_VARIABLES : source.isRereadable ? [] : CONTENT_VARIABLES;
    const unknown = unavailable.find((name) => this.destination(1).uses(name));
    if (unknown) throw new NpathsError(`${shown(source.path)} has no {${unknown}}`);
    return this.final(source, label, 1);
  }

  final(source: Source<Entry>, label: Label, total: number): Spelled {
    return this.spell(source, this.destination(this.width(total)), this.context(source, label, label.index, total));
  }

  /** The name as it would be if values were not made safe. */
  unsafe(source: Source<Entry>, label: Label, total: number): string {
    const context = this.context(source, label, label.index, total);
    return rawName(this.destination(this.width(total)), { ...context, key: label.exactKey ?? label.key });
  }

  private spell({ entry: { dir } }: Source<Entry>, destination: Destination, context: Context): Spelled {
    const target = destination.spell(context);
    const isInSystemFolder = this.options.into === undefined && SYSTEM_FOLDER.test(dir) && target.dir.startsWith(dir);
    return isInSystemFolder ? { dir: target.dir.slice(dir.length), name: target.name } : target;
  }

  private context({ entry, isStdin }: Source<Entry>, { key, captures }: Key, index: number, total: number): Context {
    const name = isStdin ? STDIN_NAME : entry.name;
    return { entry, name, n: counterAt(index, this.options), total, key, captures };
  }

  private width(total: number): number {
    return Math.max(String(counterAt(0, this.options)).length, String(counterAt(total - 1, this.options)).length);
  }

  private destination(width: number): Destination {
    const { to, into } = this.options;
    return getOrAdd(
      this.byWidth,
      to === undefined ? width : 0,
      () => new Destination({ to: to ?? this.defaultName(width), into }, this.scope),
    );
  }

  private defaultName(width: number): string {
    if (this.options['by-column'] !== undefined) return '{stem}_{key}{ext}';
    return this.options.bytes === undefined
      ? `{stem}_{n:${width}}{ext}`
      : `{name}.{n:${Math.max(MIN_BYTES_WIDTH, width)}}`;
  }
}

function rawName({ into, to }: Destination, context: Context): string {
  return `${into?.text(context)}/${to!.text(context)}`;
}
