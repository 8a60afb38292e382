import {
  groupBy,
  literalPattern,
  pathError,
  pathOf,
  splitPath,
  statIfExists,
  type Disk,
  type Located,
  type Path,
} from '@npaths/core/internal';
import type { Options } from '../cli.js';
import { ANY_KEY, ANY_NUMBER, ANY_TOTAL } from './naming.js';

/** The paths that numbered parts could have, cut round the first name in them that varies. */
interface Pattern {
  readonly dir: Path;
  /** What that name starts and ends with. */
  readonly start: string;
  readonly end: string;
  readonly name: string;
  readonly rest: Path;
}

const VARYING = new RegExp(`(0*${ANY_NUMBER}|0*${ANY_TOTAL}|${ANY_KEY})`);
/** From here on, a number that has no padding is more likely a year or an ID, as in sales_2024.csv. */
const MIN_OTHER_NUMBER = 1000;

/** Refuses to leave the numbered parts of an earlier run among the new ones, where they would be joined with them. */
export function checkLeftovers(
  paths: readonly Path[],
  partCount: number,
  isKept: (file: Located) => boolean,
  disk: Disk,
  { start = 1n, step = 1n }: Options,
): void {
  const isPartNumber = (digits: string): boolean => {
    const distance = BigInt(digits) - start;
    // A later --start goes on with a series on purpose.
    if (start > 1n && step > 0n && (distance < 0n || distance % step !== 0n)) return false;
    return (
      digits.startsWith('0') ||
      Number(digits) < MIN_OTHER_NUMBER ||
      (distance >= 0n && distance <= BigInt(partCount) * step)
    );
  };
  const patterns = [...new Set(paths)].filter((path) => path.includes(ANY_NUMBER)).map(toPattern);
  for (const [dir, inFolder] of groupBy(patterns, (pattern) => pattern.dir)) {
    const find = indexByEnds(inFolder);
    for (const name of disk.folderAt(dir).names()) {
      for (const pattern of find(name)) {
        const digits = matchNumber(pattern, name);
        if (digits === undefined || !isPartNumber(digits)) continue;
        const path = dir + name + pattern.rest.replaceAll(ANY_NUMBER, digits);
        const file = disk.locate(splitPath(path));
        if (isKept(file) || statIfExists(path) === undefined) continue;
        const remedy = 'remove the old parts, or put the new ones elsewhere with --into';
        throw pathError(
          pathOf(file),
          `looks like a part from an earlier run, and would stay among the new ones; ${remedy}`,
        );
      }
    }
  }
}

function toPattern(path: Path): Pattern {
  const first = path.search(VARYING);
  const from = path.lastIndexOf('/', first) + 1;
  const to = `${path}/`.indexOf('/', first);
  const name = path.slice(from, to);
  const pieces = name.split(VARYING);
  return { dir: path.slice(0, from), start: pieces[0]!, end: pieces.at(-1)!, name, rest: path.slice(to) };
}

/** Finds the patterns that start and end as a name does. Trying each would be quadratic in the number of sources. */
function indexByEnds(patterns: readonly Pattern[]): (name: string) => Pattern[] {
  const byEnds = groupBy(patterns, ({ start, end }) => `${start}/${end}`);
  const lengths = [...groupBy(patterns, ({ start, end }) => `${start.length}/${end.length}`).values()];
  return (name) =>
    lengths.flatMap(
      ([one]) => byEnds.get(`${name.slice(0, one!.start.length)}/${name.slice(name.length - one!.end.length)}`) ?? [],
    );
}

function matchNumber(pattern: Pattern, name: string): string | undefined {
  const source = pattern.name.split(VARYING).map((piece, index) => {
    if (index % 2 === 0) return literalPattern(piece);
    return piece.endsWith(ANY_NUMBER) ? '(\\d+)' : piece === ANY_KEY ? '.+' : '\\d+';
  });
  return new RegExp(`^${source.join('')}$`, 'su').exec(name)?.[1];
}
