import {
  display,
  getOrAdd,
  mapEach,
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
    // Numbers are found twice, since keeping them for a million names would take more than the rest of the plan.
    const sequences = new Sequences(regex, Boolean(options.renumber), options.pair);
    // Sidecars come last, as one that has lost its photo joins the sequence of the photos.
    const leaders = leadersOf(entries);
    mapEach(leaders, (entry) => isSidecar(entry) || sequences.add(entry));
    mapEach(leaders, (entry) => isSidecar(entry) && sequences.add(entry));
    const ruleFor = (entry: Entry): UnitRule => ({
      substitute: (name) => (name === entry.name ? sequences.rename(entry, recount) : name),
      place: (name) => disk.locate(destination.spell({ entry, name })),
    });
    return { moves: movesOfUnits(entries, ruleFor, options.pair ?? false), disk };
  };
}

class Sequences {
  private readonly byFolder = new Map<Folder, Map<string, Sequence>>();
  private readonly wholeFolders = new Map<Folder, Sequences>();

  constructor(
    private readonly regex: RegExp | undefined,
    private readonly keepsValues: boolean,
    private readonly isPair: boolean = false,
  ) {}

  add(place: Place): void {
    const number = this.numberOf(place);
    if (number === undefined) return;
    const sequence = this.sequenceOf(place.folder, number);
    sequence.padding.add(number.digits);
    if (this.keepsValues) sequence.values.push(BigInt(number.digits));
  }

  rename(entry: Entry, recount: Recount): Path {
    const number = this.numberOf(entry);
    if (number === undefined) return entry.name;
    const { head, digits, tail } = number;
    const sequence = this.sequenceOf(entry.folder, number);
    const value = recount(BigInt(digits), sequence);
    if (value < 0n) throw new Error(`its number would become ${value}, which is below zero`);
    let width = isPadded(digits) ? digits.length : (sequence.width ??= sequence.padding.width);
    // 10 shows no padding, but the 08 beside it does, even if that is not listed.
    if (width === 0 && String(value).length < digits.length) width = this.widthInFolder(entry.folder, number);
    return [head, padNumber(value, width), tail].join('');
  }

  private widthInFolder(folder: Folder, number: NumberedName): number {
    const all = getOrAdd(this.wholeFolders, folder, () => {
      const sequences = new Sequences(this.regex, false, this.isPair);
      tryTo(() => readNames(folder.prefix || '.').forEach((name) => tryTo(() => sequences.add({ folder, name }))));
      return sequences;
    });
    const sequence = all.sequenceOf(folder, number);
    return (sequence.width ??= sequence.padding.width);
  }

  private sequenceOf(folder: Folder, number: NumberedName): Sequence {
    const sequences = getOrAdd(this.byFolder, folder, () => new Map<string, Sequence>());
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
