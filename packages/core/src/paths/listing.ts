import type { Path } from './bytes.js';
import type { Typed } from './filter.js';
import { forEachChild } from './inspect.js';

/** A link to a folder is a `link`. */
export type Kind = 'folder' | 'link' | 'other';

/** What a folder held when it was read. */
export interface Listing {
  /** Nothing for a name that is not there. */
  kindOf(name: Path): Kind | undefined;
  /** As text above 2^53. */
  inodeOf?(name: Path): number | string | undefined;
}

/** A listing that compares names exactly, whatever the volume does. */
export interface ExactListing extends Listing {
  /** In byte order, as `readdir` gives them. */
  forEachChild(visit: (name: Path, child: Typed) => void): void;
}

/** A faster way to list. It gives nothing where it does not work. */
export type FastLister = (folder: Path, sizeInBytes: number) => ExactListing | undefined;

export function readListing(folder: Path, keyOf: (name: Path) => Path): Listing {
  const kinds = new Map<Path, Kind>();
  forEachChild(folder, (name, child) => kinds.set(keyOf(name), kindOfType(child)));
  return { kindOf: (name) => kinds.get(keyOf(name)) };
}

export function kindOfType(type: Typed): Kind {
  if (type.isDirectory()) return 'folder';
  return type.isSymbolicLink() ? 'link' : 'other';
}
