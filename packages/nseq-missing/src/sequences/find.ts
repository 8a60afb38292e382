import { matchedNumber } from '@npaths/kit/numbers';
import { display, groupBy, isDigit, nameStart, Problems, splitPath } from '@npaths/core/internal';
import { chooseColumn, chooseDates } from '../counters/choose.js';
import type { Column, CountedName } from '../counters/counter.js';
import { numberColumn } from '../counters/numbers.js';
import { adjacentShare, countMissing } from '../counters/values.js';
import { movedTo, nextStart, unpacked, withoutCompression, type ListedName } from '../list/names.js';
import type { Settings } from '../settings.js';
import { withFields, withRollover } from './carries.js';
import { positionsOf } from './file-types.js';
import { withKnownEnds } from './known-ends.js';
import { splitLettered } from './letters.js';
import { sequenceOf, type Sequence } from './sequence.js';
import { splitNames } from './split.js';

const MIN_TITLED_NAMES = 3;
// A number that is set off or padded, and has only an extension after it.
const COUNTER_AT_END = /(?:(?<=[a-z#][-_. (]+)\d+|(?<=[a-z])0\d+)(\)?(?:\.[a-z][a-z#]*)+)$/i;

/** Every set of names that may be a sequence, however unlikely. */
export function findSequences(names: readonly ListedName[], settings: Settings): Sequence[] {
  const { isPlain, isDatesOnly, step, first, last } = settings;
  const listed = settings.prefersDates ? names.flatMap(unpacked) : names;
  const lettered = isPlain || isDatesOnly ? { sequences: [], free: listed } : splitLettered(listed);
  const { sequences, free } = splitNames(lettered.free, settings);
  const found = [...lettered.sequences, ...sequences, ...(isDatesOnly ? [] : findAfterTitles(free))];
  const known = isPlain || isDatesOnly ? found : withKnownEnds(found, names);
  if (known.length === 0) return findLone(free, settings);
  if (isPlain) return known;
  const unrolled = step?.count === 1 ? known : known.map(withRollover);
  return (step ?? first ?? last) === undefined ? unrolled.flatMap(withFields) : unrolled;
}

/** Names that have their titles before the counter, as `alice_001` and `bob_002` do. */
function findAfterTitles(names: readonly ListedName[]): Sequence[] {
  const numbered = names.flatMap((name) => {
    const { text } = name;
    const start = nameStart(text);
    const number = isDigit(text.charCodeAt(start)) || !/\d/.test(text) ? null : COUNTER_AT_END.exec(text);
    return number ? { key: `${text.slice(0, start)}\0${number[1]}`, name: movedTo(name, number.index) } : [];
  });
  return [...groupBy(numbered, ({ key }) => key).values()].flatMap((group) => {
    const column = group.length > 1 ? numberColumn(group.map(({ name }) => name)) : undefined;
    const sequence = column && sequenceOf(column.names, column);
    if (!sequence || positionsOf(column.names).size < group.length) return [];
    const [missing, isPadded] = [countMissing(sequence.values, 1), sequence.counter.write(1n) !== '1'];
    // Two padded names may be what is left of three.
    if (group.length < MIN_TITLED_NAMES) return isPadded && missing === 1 ? { ...sequence, isGuess: true } : [];
    return missing <= 1 || adjacentShare(sequence.values, 1) >= 2 / 3 ? { ...sequence, isGuess: !isPadded } : [];
  });
}

/** The only numbered name of a list is a sequence of one. Its counter is its date, or else its last number. */
function findLone(names: readonly ListedName[], settings: Settings): Sequence[] {
  const [name, other] = names.filter(({ text }) => nextStart(text, nameStart(text), settings) >= 0);
  if (name === undefined || other !== undefined) return [];
  let last: Column | undefined;
  for (let start = nextStart(name.text, nameStart(name.text), settings); start >= 0 && !last?.format;) {
    const column = chooseColumn([movedTo(name, start)], settings);
    last = column ?? last;
    start = nextStart(name.text, column?.names[0]!.tailStart ?? start + 1, settings);
  }
  const sequence = last && sequenceOf(last.names, last);
  return sequence ? [sequence] : [];
}

/** With `--match`, group 1 is the counter, and all names of one folder are one sequence. */
export function findByMatch(names: readonly ListedName[], regex: RegExp, settings: Settings): Sequence[] {
  const problems = new Problems();
  const sequences = [...groupBy(names.flatMap(unpacked), ({ path }) => splitPath(path).dir)].flatMap(
    ([dir, listed]) => {
      // The text ends with group 1, so that nothing after it is read.
      const own = listed.flatMap((name) => {
        const { head = '', digits } = matchedNumber(name.path.slice(dir.length), regex) ?? {};
        return digits ? { ...name, text: dir + head + digits, start: dir.length + head.length } : [];
      });
      const column = own.length > 0 && readWhole(own, settings);
      if (column) return sequenceOf(column.names.map(withWholeText), column) ?? [];
      const unreadable = own.filter((name) => readWhole([name], settings) === undefined);
      const wanted = settings.isDatesOnly ? 'valid dates' : 'numbers, or all valid dates';
      for (const { path, text, start } of unreadable.length > 0 ? unreadable : own.slice(0, 1))
        problems.add(path, `group 1 of --match is ${display(text.slice(start))}, but all must be ${wanted}`);
      return [];
    },
  );
  problems.throwIfAny('no sequence was checked');
  return settings.isPlain ? sequences : withKnownEnds(sequences);
}

function withWholeText(name: CountedName): CountedName {
  return { ...name, text: withoutCompression(name.path) };
}

function readWhole(names: readonly ListedName[], settings: Settings): Column | undefined {
  const numbers = settings.isDatesOnly ? undefined : numberColumn(names);
  // Text that is no plain number is a date wherever it can be one.
  const dates = chooseDates(names, isWhole(numbers) ? settings : { ...settings, prefersDates: true });
  const isTimed = dates?.counterFor(dates.names).hasAnyStep === true && dates.misfits.length === 0;
  return isTimed ? dates : [dates, numbers].find(isWhole);
}

function isWhole(column: Column | undefined): boolean {
  return column?.misfits.length === 0 && column.names.every(({ text, tailStart }) => tailStart === text.length);
}
