import type { Path } from '@npaths/core/internal/paths';
import { calendarColumns } from '../readers/columns.js';
import type { Column } from '../../sequence/counter.js';
import { isReadNumber } from '../runs/known-ends.js';
import { numberColumn } from '../readers/number.js';
import type { Sequence } from '../../sequence/sequence.js';
import type { Settings } from '../../settings.js';
import { cursorAt, nextStart } from '../../list/cursor.js';
import { runOf, sequenceOf } from './run.js';

const YEAR = /(?:19|20)\d\d/;

/** A name as a sequence of one. Its counter is where one of `heads` ends, or else its last number or date. */
export function loneSequence(path: Path, heads: ReadonlySet<Path>, settings: Settings): Sequence | undefined {
  const { text, start: from } = cursorAt(path);
  const mayBeDated = settings.prefersDates || YEAR.test(text.slice(from));
  let last: Column | undefined;
  for (let start = nextStart(text, from, settings); start >= 0;) {
    const cursors = [{ path, text, start }];
    const dates = mayBeDated ? calendarColumns(cursors, settings) : [];
    const date = dates.find(({ evidence }) => evidence !== 'possible' || settings.isDatesOnly);
    const column = date ?? (settings.isDatesOnly ? undefined : numberColumn(cursors));
    last = column ?? last;
    if (
      column?.hasTime ||
      (column && (heads.has(path.slice(0, start)) || isReadNumber(path.slice(0, start), path.slice(start + 1))))
    )
      break;
    start = nextStart(text, column?.members[0]!.timeEnd ?? start + 1, settings);
  }
  return last && sequenceOf(runOf(last.members, last));
}
