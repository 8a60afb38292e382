import { statSync } from 'node:fs';
import { forSystem, type Path } from './bytes.js';
import { onPath } from './errors.js';
import { forEachChild, lstatIfExists } from './inspect.js';
import { asDir, isSpecialName, splitPath, withoutTrailingSlash } from './name.js';

export interface WalkOptions {
  readonly hidden?: boolean;
  readonly dirs?: boolean;
}

/** Replaces each folder by what is beneath it. A link to a folder is followed only if typed with a trailing slash. */
export function expandFolders(paths: readonly Path[], options: WalkOptions): Promise<Path[]> {
  const found: Path[] = [];
  const walked = new Set<Path>();
  for (const path of paths) {
    if (lstatIfExists(path)?.isDirectory()) walk(withoutTrailingSlash(path), options, found, walked);
    else found.push(path);
  }
  return Promise.resolve(found);
}

/** Whether the path is a folder or a link to one. */
export function leadsToFolder(path: Path): boolean {
  try {
    return statSync(forSystem(path)).isDirectory();
  } catch {
    return false;
  }
}

/** `.`, `..` and `/` name no entry of a folder. */
export function isPassedOver(path: Path): boolean {
  return isSpecialName(splitPath(path).name);
}

function walk(top: Path, { hidden, dirs }: WalkOptions, found: Path[], walked: Set<Path>): void {
  const pending = [top];
  for (let folder = pending.pop(); folder !== undefined; folder = pending.pop()) {
    // A list from `find` names every level, and each would be walked again.
    if (walked.has(folder)) continue;
    walked.add(folder);
    const dir = asDir(folder);
    onPath(folder, () =>
      forEachChild(dir, (name, child) => {
        if (name.startsWith('.') && !hidden) return;
        if (child.isDirectory()) pending.push(dir + name);
        if (dirs || !child.isDirectory()) found.push(dir + name);
      }),
    );
  }
}
