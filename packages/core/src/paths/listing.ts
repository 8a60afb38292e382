import type { Path } from './bytes.js';
import type { Typed } from './filter.js';
import { forEachChild } from './inspect.js';

/** What a folder held when it was read. */
export interface Listing {
  /** Nothing for a name that is not there. A link to a folder is no folder. */
  kindOf(name: Path): 'folder' | 'other' | undefined;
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
  const kinds = new Map<Path, 'folder' | 'other'>();
  forEachChild(folder, (name, child) => kinds.set(keyOf(name), child.isDirectory() ? 'folder' : 'other'));
  return { kindOf: (name) => kinds.get(keyOf(name)) };
}
