import type { Path } from '../bytes.js';

/**
 * How a system writes paths, and which names it allows. None of it touches the disk.
 *
 * Inside the program only `/` ends a folder's name, and an absolute path starts with a root that ends in one: `/`, or
 * on Windows also `C:/` and `//server/share/`. A path gets that form where it enters, from `fromNative`.
 */
export interface PathRules {
  /** A path from the user or from the system, in the program's form. */
  readonly fromNative: (path: string) => Path;
  /** The form to print, or to give to another program. */
  readonly toNative: (path: Path) => string;
  /** For a piece of a path, such as the text of a template: changes only the separators. */
  readonly withSlashes: (text: string) => string;
  /** Empty for a path that starts in the working directory. */
  readonly rootOf: (path: Path) => Path;
  /** The path whose components the system looks up, one after the other, when it is given this one. */
  readonly asLookedUp: (path: Path) => Path;
  /** Equal for two names that no folder holds side by side, whether or not it ignores case. */
  readonly normalize: (name: Path) => Path;
  /** Why the system would refuse or alter a new name. It reads on from "the name". */
  readonly whyForbidden: (name: Path) => string | undefined;
  /**
   * Replaces by `_` what the system forbids in a path that values were filled into. `typed` has a NUL for each value.
   * If the typed text is at fault, nothing is changed, so that the user is told.
   */
  readonly mendValues: (path: Path, typed: Path) => Path;
  /** The one that the system's own programs print. */
  readonly separator: '/' | '\\';
  readonly maxPathBytes: number;
}
