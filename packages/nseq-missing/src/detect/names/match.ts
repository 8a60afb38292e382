import { matchedNumber } from '@npaths/kit/numbers';
import { display, Problems, splitPath, type Path } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import { pickReader } from './pick-reader.js';
import { runOf, sequenceOf, type Reading } from './run.js';
import { calendarColumns } from '../readers/columns.js';
import type { Column, Cursor } from '../../sequence/counter.js';
import { withKnownEnds } from '../runs/known-ends.js';
import { numberColumn } from '../readers/number.js';
import type { Found } from '../../sequence/sequence.js';
import type { Settings } from '../../settings.js';

/** With `--match`, group 1 is the counter, and all names of one folder are one sequence. */
export function findByMatch(paths: readonly Path[], regex: RegExp, settings: Settings): Found {
  const problems = new Problems();
  const folders = [...groupBy([...new Set(paths)].map(splitPath), ({ dir }) => dir).values()];
  const sequences = folders.flatMap((inFolder) => {
    const { dir } = inFolder[0]!;
    const cursors = inFolder.flatMap(({ name }) => {
      const number = matchedNumber(name, regex);
      if (!number?.digits) return [];
      return { path: dir + name, text: dir + number.head + number.digits, start: dir.length + number.head.length };
    });
    if (cursors.length === 0) return [];
    const [run] = readWhole(cursors, settings).runs;
    if (run) return settings.isPlain ? sequenceOf(run) : withKnownEnds(sequenceOf(run));
    const isNumber = (cursor: Cursor): boolean => !settings.isDatesOnly && isWhole(numberColumn([cursor]));
    const misfits = cursors.filter((cursor) => !isNumber(cursor));
    const unreadable = misfits.filter((cursor) => readWhole([cursor], settings).runs.length === 0);
    for (const { path, text, start } of unreadable.length > 0 ? unreadable : misfits) {
      const wanted = settings.isDatesOnly ? 'valid dates' : 'numbers, or all valid dates';
      problems.add(path, `group 1 of --match is ${display(text.slice(start))}, but all must be ${wanted}`);
    }
    return [];
  });
  problems.throwIfAny('no sequence was checked');
  return { sequences, strays: [], notes: [] };
}

function readWhole(cursors: readonly Cursor[], settings: Settings): Reading {
  const read = (column: Column): Reading => ({ runs: [runOf(column.members, column)], left: [] });
  const readPlain = (): Reading => {
    const numbers = settings.isDatesOnly ? undefined : numberColumn(cursors);
    return numbers && isWhole(numbers) ? read(numbers) : { runs: [], left: [...cursors], handicap: Infinity };
  };
  const calendars = calendarColumns(cursors, settings).filter((one) => one.evidence === 'even' || isWhole(one));
  return pickReader(calendars, read, readPlain, settings);
}

function isWhole(column: Column | undefined): boolean {
  return column !== undefined && column.members.every(({ text, timeEnd }) => timeEnd === text.length);
}
