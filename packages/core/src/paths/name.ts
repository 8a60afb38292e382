import type { Path } from './bytes.js';
import { pathRules } from './rules.js';

/** A path as it was spelled, cut before its last component. `dir` is empty or ends in a slash. */
export interface Spelled {
  readonly dir: Path;
  readonly name: Path;
}

const SLASH = 0x2f;
const COMPRESSED_EXTENSION = /\.[a-z][a-z0-9]{0,4}\.(?:gz|bz2|xz|zst)$/i;

export function splitPath(path: Path): Spelled {
  const trimmed = withoutTrailingSlash(path);
  const cut = nameStart(trimmed);
  return { dir: trimmed.slice(0, cut), name: trimmed.slice(cut) };
}

/** Where the last component starts. */
export function nameStart(path: Path): number {
  return path.lastIndexOf('/') + 1;
}

export function pathOf({ dir, name }: Spelled): Path {
  return dir + name;
}

export function withoutTrailingSlash(path: Path): Path {
  let end = path.length;
  while (path.charCodeAt(end - 1) === SLASH && end > pathRules.rootOf(path).length) end--;
  return path.slice(0, end);
}

/** Whether the path does not start in the working directory. */
export function isAbsolute(path: Path): boolean {
  return pathRules.rootOf(path) !== '';
}

/** Whether an absolute path has no folder above it. */
export function isRoot(path: Path): boolean {
  return path === pathRules.rootOf(path);
}

/** The prefix that puts a name inside `folder`. */
export function asDir(folder: Path): Path {
  return folder === '' || folder.endsWith('/') ? folder : `${folder}/`;
}

/** Whether the name is one that no file can have. */
export function isSpecialName(name: Path): boolean {
  return name === '' || name === '.' || name === '..';
}

/** Where a file's extension starts, or the name's length if it has none. */
export function extensionStart(name: Path): number {
  const dot = name.lastIndexOf('.');
  if (dot <= 0) return name.length;
  const inner = name.lastIndexOf('.', dot - 1);
  return inner > 0 && COMPRESSED_EXTENSION.test(name) ? inner : dot;
}

/** The name that is tried when `name` is taken: `a_2.txt` for `a.txt`. */
export function numberedName(name: Path, count: number, stemLength: number = extensionStart(name)): Path {
  return `${name.slice(0, stemLength)}_${count}${name.slice(stemLength)}`;
}

/** Where a volume has no extended attributes, macOS keeps those of `name` in an AppleDouble file, `._name`. */
export const APPLE_DOUBLE_PREFIX = '._';

export function isAppleDouble({ name }: Pick<Spelled, 'name'>): boolean {
  return name.startsWith(APPLE_DOUBLE_PREFIX);
}

/** A spelling of the path that no program takes for an option. */
export function notAnOption(path: Path): Path {
  return path.startsWith('-') ? `./${path}` : path;
}
