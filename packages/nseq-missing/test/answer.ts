import { Disk, NpathsError } from '@npaths/core/internal';
import { Listing } from '../src/list/listing.js';
import { checkList } from '../src/missing.js';
import { describeGaps, describeUnlisted } from '../src/report/notes.js';
import { printReports } from '../src/report/print.js';
import { readSettings } from '../src/settings.js';

/** The command's exit status, sorted output and messages for a list, without the cost of starting it. */
export function answer(paths, options = {}) {
  const settings = readSettings(options);
  const listing = new Listing();
  for (const path of paths) listing.add(path);
  try {
    const found = checkList(listing.sort(new Disk()), settings);
    const missing = [];
    printReports(found.reports, options.print ?? 'paths', { check() {}, result: (path) => missing.push(path) });
    const messages = [...describeGaps(found.reports, settings), describeUnlisted(found) ?? ''].join('\n').trim();
    return { status: missing.length > 0 ? 1 : 0, missing: missing.sort(), messages };
  } catch (error) {
    if (!(error instanceof NpathsError)) throw error;
    return { status: 2, missing: [], messages: error.message };
  }
}
