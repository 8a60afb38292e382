import { matchedNumber } from '@npaths/core/internal/numbers';
import { display, pathOf, Problems, splitPath, type Disk, type Path } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import { parseDate } from './calendar.js';
import { chooseCounters, cutAt } from './choose-counter.js';
import { countableLength } from './countable.js';
import { collectFamilies, type Family } from './families.js';
import { buildSequence, type Sequence } from './sequence.js';
import { firstNumberStart, tokenize, type Member, type Reading } from './tokens.js';

export interface Found {
  readonly sequences: Sequence[];
  /** Numbered paths that belong to none. */
  readonly strays: Path[];
}

export function findSequences(paths: readonly Path[], disk: Disk, reading: Reading): Found {
  const found: Found = { sequences: [], strays: [] };
  const kin = groupBy(collectFamilies(paths), (family) => kinKey(family, disk));
  for (const families of kin.values()) {
    const plain = families.length === 1 && reading !== 'date' ? families[0]!.asPlainSequence() : undefined;
    if (plain) found.sequences.push(plain);
    else addByRules(families, reading, kin.size === 1, found);
  }
  return found;
}

/** The general way, for names that share their folder, extension and start. */
export function addByRules(families: readonly Family[], reading: Reading, isWholeList: boolean, found: Found): void {
  const { dir } = families[0]!;
  const names = new Set(families.flatMap((family) => family.paths.map((path) => path.slice(family.dir.length))));
  const members = tokenize([...names], reading);
  if (isWholeList && members.length === 1 && members[0]!.tokens.length > 0) {
    found.sequences.push(buildSequence(dir, [cutAt(members[0]!, -1)], reading, members[0]!.tokens.length > 1));
    return;
  }
  const { sequences, strays } = chooseCounters(members);
  const hasRivals = countVaryingNumbers(members) > 1;
  for (const counted of sequences) found.sequences.push(buildSequence(dir, counted, reading, hasRivals));
  for (const { name } of strays) found.strays.push(dir + name);
}

/** With `--match`, group 1 is the number, and all names of one folder are one sequence. */
export function findByMatch(paths: readonly Path[], regex: RegExp, disk: Disk, reading: Reading): Found {
  const problems = new Problems();
  const sequences: Sequence[] = [];
  for (const inFolder of groupBy(paths.map(splitPath), ({ dir }) => disk.folderAt(dir)).values()) {
    const matched = inFolder.flatMap((spelled) => {
      const number = matchedNumber(spelled.name, regex);
      return number?.digits
        ? { ...number, path: pathOf(spelled), unit: reading === 'number' ? undefined : parseDate(number.digits)?.unit }
        : [];
    });
    if (matched.length === 0) continue;
    const areDates = matched.every(({ unit }) => unit !== undefined && unit === matched[0]!.unit);
    const misfits = areDates
      ? []
      : matched.filter(({ digits, unit }) =>
          reading === 'date' ? unit !== matched[0]!.unit || !unit : !/^-?\d+$/.test(digits),
        );
    for (const { path, digits } of misfits) {
      problems.add(
        path,
        `group 1 of --match is ${display(digits)}, but all must be ${reading === 'date' ? '' : 'numbers, or all '}valid dates`,
      );
    }
    if (misfits.length === 0)
      sequences.push({ ...buildSequence(inFolder[0]!.dir, matched, reading, false), isGuess: false });
  }
  problems.throwIfAny('no sequence was checked');
  return { sequences, strays: [] };
}

function kinKey({ dir, paths }: Family, disk: Disk): string {
  const name = paths[0]!.slice(dir.length);
  return `${disk.folderAt(dir).path}\0${name.slice(countableLength(name)).toLowerCase()}\0${name.slice(0, firstNumberStart(name))}`;
}

function countVaryingNumbers(members: readonly Member[]): number {
  const firstSeen: string[] = [];
  const varying = new Set<number>();
  for (const { name, tokens } of members) {
    tokens.forEach(({ start, end }, index) => {
      const text = name.slice(start, end);
      if ((firstSeen[index] ??= text) !== text) varying.add(index);
    });
  }
  return varying.size;
}
