import type { Located, Path, Random } from '@npaths/core/internal';
import type { GroupNames } from './regex.js';

/** A path from the list. */
export interface Entry extends Located {
  /** What has been read about the file, so that nothing is read twice. */
  facts?: Map<string, unknown>;
  /** The listed folder in which `-R` found it. */
  readonly top?: Path;
  /** The name or number of its batch, once `--batch` has dealt it out. */
  batch?: string;
  /** Set if it moves together with other listed files. */
  member?: UnitMember;
}

/** A file's part in a unit, such as a photo with its sidecars. Its new name is the unit's new stem, its mark and its suffix. */
export interface UnitMember {
  /** All files of the unit: pictures first, then videos, then sidecars. */
  readonly unit: Entry[];
  readonly stem: Path;
  /** Such as the M01 of C0001M01.XML. */
  readonly mark: string;
  /** All its extensions. */
  readonly suffix: string;
  /** The file whose suffix starts its own, as a.JPG does for a.JPG.xmp. */
  readonly host?: Entry;
  /** For a sidecar, the file that it describes. */
  readonly photo?: Entry;
}

/** What a template is filled from. */
export interface Context {
  /** The file whose size, times and content are meant. */
  readonly entry: Entry;
  /** The name as earlier rules have left it. */
  readonly name: Path;
  /** The listed file, if `entry` is its photo. */
  readonly sidecar?: Entry;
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

export type Load = (entries: readonly Entry[]) => Promise<void>;

export type Note = (message: string) => void;

export interface Variable {
  readonly read: Read;
  /** The value before it was padded with zeros, which would hide that it is empty. */
  readonly readUnpadded?: Read;
  /** Why there is no value, for when `read` gives none. */
  readonly absence?: string;
  /**
   * A `path` may lead anywhere, a `date` has its slashes from its format, a `key` comes from a file's content, and a
   * `tag` from its metadata. The last two never make a name start with a dot.
   */
  readonly kind?: 'path' | 'date' | 'key' | 'tag';
  /** Reads a batch of files before `read` is called. It never fails for one file: `read` reports that. */
  readonly load?: Load;
  /** Set if the value comes from the file's bytes. */
  readonly readsContent?: boolean;
  /** Milliseconds since 1970, for a date with no format, which sorts by this and not by its text. */
  readonly instant?: (context: Context) => number | undefined;
}

/** Makes a variable from the text after its colon. */
export type Definition = (format: string | undefined, scope: Scope) => Variable;

/** What help and errors say about a family of variables. */
export interface VariableHelp {
  /** As help shows them, such as `{hash} {hash:8}`. */
  readonly usage: string;
  readonly describe: string;
  /** For each variable, the words that someone who does not know its name might try. */
  readonly synonyms?: Readonly<Record<string, string>>;
}

/** One row of the table of variables. */
export interface VariableRow extends VariableHelp {
  /** Gives nothing for a name that is not of this row. */
  readonly find: (name: string, scope: Scope) => Definition | undefined;
  /** The row exists only where the scope has this. */
  readonly needs?: 'hasCounter' | 'hasKey' | 'hasBatch' | 'hasPartner' | 'isRecursive';
  /** The option that a user must give for that. */
  readonly option?: string;
}

/** Which variables exist where a template is used, and the options that they depend on. */
export interface Scope {
  readonly match?: RegExp;
  readonly greps: readonly RegExp[];
  readonly fieldSeparator: string;
  readonly now: Date;
  readonly random: Random;
  /** A message is shown only once. */
  readonly note: Note;
  readonly encoding?: string;
  /** `--date-format` */
  readonly dateFormat?: string;
  /** `--time-shift`, in milliseconds. */
  readonly timeShift?: number;
  /** In `--where '!{X}'`, where a missing value chooses the path, often for deletion. */
  readonly isNegated?: boolean;
  readonly hasCounter?: boolean;
  readonly hasKey?: boolean;
  readonly hasBatch?: boolean;
  readonly hasPartner?: boolean;
  readonly isRecursive?: boolean;
  /** Groups that come with the context, and hide those of `match`. */
  readonly captures?: GroupNames;
  /** The command's own variables. */
  readonly extras?: readonly VariableRow[];
}

/** A sidecar has its own name, and the size, times and content of its photo. */
export function contextOf(entry: Entry): Context {
  const photo = entry.member?.photo;
  return photo ? { entry: photo, name: entry.name, sidecar: entry } : { entry, name: entry.name };
}
