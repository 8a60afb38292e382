import { dirname, basename } from 'node:path';
import type { Path } from '../../paths/bytes.js';
import { tryOr } from '../../paths/errors.js';
import { readNames } from '../../paths/inspect.js';
import { asDir } from '../../paths/name.js';
import type { FolderChange } from '../plan/stage.js';
import { FORMAT_VERSION, toLine, type Header, type Line } from './format.js';
import { parseLine, splitLines } from './parse.js';

export type PathMap = (path: Path) => Path;

/**
 * Where paths are now that the folder `before` is at `now`. If both end alike and the folders above the old one are
 * gone too, as when a drive is mounted elsewhere, then all that was beneath those has moved along.
 */
export function movedFolderMap(before: Path, now: Path): PathMap {
  while (before !== now && basename(before) === basename(now) && isGoneOrEmpty(dirname(before)))
    [before, now] = [dirname(before), dirname(now)];
  return (path) => {
    if (path === before) return now;
    return path.startsWith(asDir(before)) ? asDir(now) + path.slice(asDir(before).length) : path;
  };
}

/** A journal in the current format, with its absolute paths mapped. Each format has every line of those before. */
export function rewriteJournal(bytes: Buffer, map: PathMap): Buffer {
  const [first, ...lines] = splitLines(bytes);
  const header = parseLine<Header>(first!.toString())!;
  const details = { ...header.details, git: header.details.git?.map(map) };
  const rewritten = [
    toLine({ ...header, format: FORMAT_VERSION, cwd: map(header.cwd), finalCwd: map(header.finalCwd), details }),
    ...lines.map((line) => toLine(mapLine(parseLine<Line>(line.toString()) ?? {}, map))),
  ];
  return Buffer.concat(rewritten.map((line) => Buffer.from(line)));
}

function mapLine(line: Line, map: PathMap): Line {
  const mapChange = (change: FolderChange): FolderChange => ({
    ...change,
    path: map(change.path),
    like: change.like && map(change.like),
  });
  const note = line.note as { workTree: Path } | undefined;
  return {
    ...line,
    folders: line.folders?.map(map),
    sourceFolders: line.sourceFolders?.map(map),
    make: line.make?.map(mapChange),
    remove: line.remove?.map(mapChange),
    relink: line.relink?.map((link) => ({ ...link, path: map(link.path) })),
    results: line.results?.map((item) => (typeof item === 'string' ? map(item) : item)),
    spellings: line.spellings?.map(map),
    note: note && { ...note, workTree: map(note.workTree) },
  };
}

/** A mount point stays behind as an empty folder. */
export function isGoneOrEmpty(folder: Path): boolean {
  const count = tryOr(() => readNames(folder).length, 0);
  return count === 0;
}
