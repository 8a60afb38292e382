import type { Invocation } from '@npaths/kit/cli';
import { checkTargets, type Sources } from '@npaths/content';
import { Disk, numberedName, pathOf, PlaceMap, Problems, statIfExists, type Located } from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import { checkLeftovers } from './leftovers.js';
import type { Naming } from './naming.js';
import type { PartSet } from './parts.js';

/** Gives the parts of all sources their final names. `replaced` are those that `--force` will take from other files. */
export function chooseTargets(
  sets: readonly PartSet[],
  naming: Naming,
  sources: Sources<Entry>,
  { options, output }: Invocation<Options>,
): { targets: Located[]; replaced: Located[] } {
  // A new one, as much time may have passed, and the hidden files show whether an empty volume ignores case.
  const disk = new Disk();
  const problems = new Problems();
  const taken = new PlaceMap<number>();
  const targets: Located[] = [];
  for (const set of sets) addDistinctNames(set, naming, disk, targets, taken, problems);
  for (const target of targets) output.check(pathOf(target));
  problems.throwIfAny('no part was written');
  const isKept = (file: Located): boolean => {
    if (taken.get(file.folder, file.name) !== undefined) return true;
    const stats = statIfExists(pathOf(file), { followsLinks: true });
    return stats !== undefined && sources.includes({ path: pathOf(file), stats });
  };
  const patterns = naming.repeatsNames ? [] : sets.flatMap(({ source }) => naming.pattern(source) ?? []);
  checkLeftovers(patterns, targets.length, isKept, disk, options);
  const rules = { force: options.force ?? false, isInput: sources.includes.bind(sources) };
  const replaced = checkTargets(targets, rules, problems);
  problems.throwIfAny('no part was written');
  return { targets, replaced };
}

/** Keys whose names clash only because they were made safe are numbered. Any other clash is a fault of the template. */
function addDistinctNames(
  { source, parts }: PartSet,
  naming: Naming,
  disk: Disk,
  targets: Located[],
  taken: PlaceMap<number>,
  problems: Problems,
): void {
  const offset = targets.length;
  const clashing = parts.filter((part) => {
    const target = disk.locate(naming.final(source, part, parts.length));
    return !taken.add(target.folder, target.name, targets.push(target) - 1);
  });
  const unsafeNames = new Set<string>();
  const nextNumbers = new Map<number, number>();
  for (const part of clashing) {
    const wish = targets[offset + part.index]!;
    const holder = taken.get(wish.folder, wish.name)!;
    if (holder < offset) {
      problems.add(pathOf(wish), 'parts of two sources would get this same name', 'Put {stem} or {parent} in --to.');
      continue;
    }
    const unsafeName = naming.unsafe(source, part, parts.length);
    unsafeNames.add(naming.unsafe(source, parts[holder - offset]!, parts.length));
    if (part.key === undefined || unsafeNames.has(unsafeName)) {
      problems.add(pathOf(wish), 'two parts would get this same name', 'Put {n} in --to.');
      continue;
    }
    unsafeNames.add(unsafeName);
    let count = nextNumbers.get(holder) ?? 2;
    while (!taken.add(wish.folder, numberedName(wish.name, count), offset + part.index)) count++;
    nextNumbers.set(holder, count + 1);
    targets[offset + part.index] = { ...wish, name: numberedName(wish.name, count) };
  }
}
