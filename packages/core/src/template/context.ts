import type { Path } from '../paths/bytes.js';
import type { Located } from '../paths/disk.js';
import type { Random } from '../system/random.js';
import type { GroupNames } from './regex.js';

/** A path from the list. */
export interface Entry extends Located {
  /** What has been read about the file, so that nothing is read twice. */
  facts?: Map<string, unknown>;
}

/** What a template is filled from. */
export interface Context {
  /** The file whose size, times and content are meant. */
  readonly entry: Entry;
  /** The name as earlier rules have left it. */
  readonly name: Path;
  readonly n?: bigint;
  readonly total?: number;
  readonly key?: string;
  readonly captures?: Captures;
}

export interface Captures {
  readonly [index: number]: string | undefined;
  readonly groups?: Readonly<Record<string, string | undefined>>;
}

export type Read = (context: Context) => string | undefined;

export interface Variable {
  readonly read: Read;
  /** Why there is no value, for when `read` gives none. */
  readonly absence?: string;
  /** A `path` may lead anywhere, a `date` has its slashes from its format, and a `key` comes from a file's content. */
  readonly kind?: 'path' | 'date' | 'key';
  /** Reads ahead what `read` cannot get synchronously. */
  readonly load?: (entry: Entry) => Promise<void>;
}

/** Makes a variable from the text after its colon. */
export type Definition = (format: string | undefined) => Variable;

/** Which variables exist where a template is used. */
export interface Scope {
  readonly match?: RegExp;
  readonly fieldSeparator: string;
  readonly now: Date;
  readonly random: Random;
  readonly hasCounter?: boolean;
  readonly hasKey?: boolean;
  /** Groups that come with the context, and hide those of `match`. */
  readonly captures?: GroupNames;
  readonly extras?: ReadonlyMap<string, Definition>;
}

export function contextOf(entry: Entry): Context {
  return { entry, name: entry.name };
}
