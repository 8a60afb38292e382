import {
  lstatSync,
  opendirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  statSync,
  type BigIntStats,
  type Dirent,
} from 'node:fs';
import { forSystem, fromBytes, type Path } from './bytes.js';
import { errorCode, tryOr, withPath } from './errors.js';
import type { Typed } from './filter.js';
import { asDir } from './name.js';
import { pathRules } from './rules.js';

const MANGLED = '\ufffd';
const LEADS_NOWHERE = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG']);

/** The exact stats of what is at the path, or nothing if there is none. Other errors are thrown, with the path. */
export function statIfExists(path: Path, { followsLinks = false } = {}): BigIntStats | undefined {
  try {
    return (followsLinks ? statSync : lstatSync)(forSystem(path), { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if (isMissingError(error) || (followsLinks && errorCode(error) === 'ELOOP')) return undefined;
    throw withPath(path, error);
  }
}

/** Whether a look-up failed because the path leads nowhere. */
export function isMissingError(error: unknown): boolean {
  return LEADS_NOWHERE.has(errorCode(error) ?? '');
}

export function realPath(path: Path): Path {
  try {
    return pathRules.fromNative(fromBytes(realpathSync.native(forSystem(path), 'buffer')));
  } catch (error) {
    // Windows cannot name the volume of some RAM disks and mounted drives. Node's own walk of the links can do without.
    if (errorCode(error) !== 'EISDIR' && errorCode(error) !== 'UNKNOWN') throw error;
    return pathRules.fromNative(realpathSync(path));
  }
}

export function readLink(link: Path): Path {
  return fromBytes(readlinkSync(forSystem(link), 'buffer'));
}

/** Names come much faster as strings, so a folder is read as bytes only if a string came back mangled. */
export function readNames(folder: Path): Path[] {
  const names = readdirSync(forSystem(folder));
  if (!names.some((name) => name.includes(MANGLED))) return names;
  return readdirSync(forSystem(folder), 'buffer').map(fromBytes);
}

/** In the order in which the system gives them, where `readNames` sorts them. */
export function readNamesAsStored(folder: Path): Path[] {
  const names: Path[] = [];
  const reader = opendirSync(forSystem(folder), { encoding: 'buffer' as BufferEncoding, bufferSize: 1024 });
  try {
    for (let child = reader.readSync(); child; child = reader.readSync()) names.push(fromBytes(child.name as never));
  } finally {
    reader.closeSync();
  }
  return names;
}

/** `children` is the folder's listing, if that has been read. */
export function forEachChild(
  folder: Path,
  visit: (name: Path, child: Typed) => void,
  children: Dirent<string | Buffer>[] = readTypedStrings(folder) ??
    readdirSync(forSystem(folder), { withFileTypes: true, encoding: 'buffer' }),
): void {
  for (const child of children) {
    const name = typeof child.name === 'string' ? child.name : fromBytes(child.name);
    visit(name, child.isSymbolicLink() ? typeOfLink(asDir(folder) + name, child) : child);
  }
}

/** On Windows a listing calls every reparse point a link, the files and folders of OneDrive among them. */
function typeOfLink(path: Path, listed: Typed): Typed {
  return tryOr(() => lstatSync(forSystem(path)), listed);
}

function readTypedStrings(folder: Path): Dirent[] | undefined {
  if (!folder.isWellFormed()) return undefined;
  // Where a filesystem gives no types, Node looks up the mangled name and fails. A real error comes again.
  const children = tryOr(() => readdirSync(folder, { withFileTypes: true }), undefined);
  return children?.some(({ name }) => name.includes(MANGLED)) ? undefined : children;
}

/** Whether the path is a folder or a link to one. */
export function leadsToFolder(path: Path): boolean {
  return tryOr(() => statSync(forSystem(path)).isDirectory(), false);
}

/** Also true of a path that cannot be looked up. */
export function isMissing(path: Path): boolean {
  return tryOr(() => statIfExists(path) === undefined, true);
}
