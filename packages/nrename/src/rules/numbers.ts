import {
  display,
  getOrAdd,
  groupBy,
  mapEach,
  pathError,
  pathOf,
  readNames,
  tryTo,
  type Folder,
  type Path,
  type Place,
} from '@npaths/core/internal';
import { isPhotoOrVideo, isSidecar, type UnitRule } from '@npaths/kit/companions';
import {
  countableLength,
  isPadded,
  lastNumber,
  matchedNumber,
  Padding,
  padNumber,
  sequenceKey,
  type NumberedName,
} from '@npaths/kit/numbers';
import { counterAt, Destination, numberRegex, type Entry, type Scope } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import { leadersOf, movesOfUnits, type Rule } from './rule.js';

/** Gives a member of a sequence its new number. */
type Recount = (value: bigint, sequence: Sequence) => bigint;

interface Sequence {
  readonly padding: Padding;
  readonly values: bigint[];
  width?: number;
}

const MIN_ALIKE = 3;

export function shiftRule(amount: bigint, options: Options, scope: Scope): Rule {
  return numberRule((value) => value + amount, options, scope);
}

export function renumberRule(options: Options, scope: Scope): Rule {
  const newValues = new Map<Sequence, Map<bigint, bigint>>();
  const closeGaps = ({ values }: Sequence): Map<bigint, bigint> => {
    const sorted = [...new Set(values)].sort((one, other) => (one < other ? -1 : 1));
    const counter = { start: options.start ?? sorted[0]!, step: options.step };
    return new Map(sorted.map((value, index) => [value, counterAt(index, counter)]));
  };
  return numberRule(
    (value, sequence) => getOrAdd(newValues, sequence, () => closeGaps(sequence)).get(value)!,
    options,
    scope,
  );
}

function numberRule(recount: Recount, options: Options, scope: Scope): Rule {
  const destination = new Destination({ into: options.into }, scope);
  const regex = scope.match && numberRegex(scope.match);
  return async (entries, disk) => {
    await destination.load(entries);
    // Numbers are found anew in each pass, since keeping them for a million names would take more than the rest of the plan.
    const leaders = leadersOf(entries);
    const alike = regex ? [] : alikeNames(leaders);
    alike.forEach(refuseOtherCounter);
    const titled = new Set<Place>(alike.filter(hasTitles).flat());
    const sequences = new Sequences(regex, Boolean(options.renumber), options.pair, titled);
    // Sidecars come last, as one that has lost its photo joins the sequence of the photos.
    mapEach(leaders, (entry) => isSidecar(entry) || sequences.add(entry));
    mapEach(leaders, (entry) => isSidecar(entry) && sequences.add(entry));
    const ruleFor = (entry: Entry): UnitRule => ({
      substitute: (name) => (name === entry.name ? sequences.rename(entry, recount) : name),
      place: (name) => disk.locate(destination.spell({ entry, name })),
    });
    return { moves: movesOfUnits(entries, ruleFor, options.pair ?? false), disk };
  };
}

/** The numbered names of a folder that agree up to their first number. */
function alikeNames(entries: readonly Entry[]): Entry[][] {
  const byFolder = groupBy(entries, ({ folder, name }) => lastNumber(name) && folder);
  byFolder.delete(undefined);
  return [...byFolder.values()].flatMap((own) => [
    ...groupBy(own, ({ name }) => name.slice(0, name.search(/\d/))).values(),
  ]);
}

/** The last number is taken for the counter. In `ch1_1080p`, or in `03 Song 2` among other songs, it plainly need not be. */
function refuseOtherCounter(alike: readonly Entry[]): void {
  const several = alike.filter(({ name }) => /\d/.test(lastNumber(name)!.head));
  if (several.length === 0 || alike.length < MIN_ALIKE) return;
  const { head, digits } = lastNumber(several[0]!.name)!;
  const isFixed =
    alike.every(({ name }) => lastNumber(name)!.digits === digits) &&
    alike.some(({ name }) => lastNumber(name)!.head.replace(/\D/g, '') !== head.replace(/\D/g, ''));
  if (!isFixed && several.length * 2 >= alike.length) return;
  throw pathError(
    pathOf(several[0]!),
    "has several numbers, and the last may not be the one that counts; --match '(\\d+)' takes the first, and --match '(\\d+)\\D*\\.\\w+$' the last",
  );
}

/** As `01 Intro` and `02 Outro`: each number has one text after it, and nearly each another. */
function hasTitles(alike: readonly Entry[]): boolean {
  const countOf = (read: (number: NumberedName) => string): number =>
    alike.reduce((seen, { name }) => seen.add(read(lastNumber(name)!)), new Set<string>()).size;
  const titleOf = ({ tail }: NumberedName): string => tail.replace(/(?:\.\w+)+$/, '');
  const titles = countOf(titleOf);
  if (titles === 1 || countOf(({ head }) => head) > 1) return false;
  const numbers = countOf(({ digits }) => digits);
  return titles * 3 > numbers * 2 && countOf((number) => number.digits + titleOf(number)) === numbers;
}

class Sequences {
  private readonly byFolder = new Map<Folder, Map<string, Sequence>>();
  private readonly wholeFolders = new Map<Folder, Sequences>();

  constructor(
    private readonly regex: RegExp | undefined,
    private readonly keepsValues: boolean,
    private readonly isPair: boolean = false,
    private readonly titled?: ReadonlySet<Place>,
  ) {}

  add(place: Place): void {
    const number = this.numberOf(place);
    if (number === undefined) return;
    const sequence = this.sequenceOf(place, number);
    sequence.padding.add(number.digits);
    if (this.keepsValues) sequence.values.push(BigInt(number.digits));
  }

  rename(entry: Entry, recount: Recount): Path {
    const number = this.numberOf(entry);
    if (number === undefined) return entry.name;
    const { head, digits, tail } = number;
    const sequence = this.sequenceOf(entry, number);
    const value = recount(BigInt(digits), sequence);
    if (value < 0n) throw new Error(`its number would become ${value}, which is below zero`);
    let width = isPadded(digits) ? digits.length : (sequence.width ??= sequence.padding.width);
    // 10 shows no padding, but the 08 beside it does, even if that is not listed.
    if (width === 0 && String(value).length < digits.length) width = this.widthInFolder(entry, number);
    return [head, padNumber(value, width), tail].join('');
  }

  private widthInFolder(place: Place, number: NumberedName): number {
    const { folder } = place;
    const all = getOrAdd(this.wholeFolders, folder, () => {
      const sequences = new Sequences(this.regex, false, this.isPair);
      tryTo(() => readNames(folder.prefix || '.').forEach((name) => tryTo(() => sequences.add({ folder, name }))));
      return sequences;
    });
    const sequence = all.sequenceOf(place, number);
    return (sequence.width ??= sequence.padding.width);
  }

  private sequenceOf(place: Place, number: NumberedName): Sequence {
    const sequences = getOrAdd(this.byFolder, place.folder, () => new Map<string, Sequence>());
    if (this.titled?.has(place)) number = { ...number, tail: '*' };
    const { head, tail } = number;
    // A camera has one counter for all its formats, and files that share a number must go on sharing it.
    const ofPhotos = `${head}/${tail.replace(/\.[^.]*$/, '')}/`;
    const isOfPhotos = this.isPair || isPhotoOrVideo(tail) || (sequences.has(ofPhotos) && isSidecar({ name: tail }));
    const key = this.regex ? '' : isOfPhotos && this.keepsValues ? ofPhotos : sequenceKey(number);
    return getOrAdd(sequences, key, () => ({ padding: new Padding(), values: [] }));
  }

  private numberOf({ folder, name }: Place): NumberedName | undefined {
    if (this.regex === undefined) {
      const end = countableLength(name);
      const isFolder = /\d/.test(name.slice(end)) && folder.hasSubfolder(name);
      return lastNumber(name, isFolder ? name.length : end);
    }
    const number = matchedNumber(name, this.regex);
    if (number === undefined || number.digits === '') return undefined;
    if (!/^\d+$/.test(number.digits)) throw new Error(`group 1 of --match is ${display(number.digits)}, not a number`);
    return number;
  }
}
