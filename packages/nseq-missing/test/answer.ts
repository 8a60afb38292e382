import { Disk } from '@npaths/core/internal/paths';
import { advise } from '../src/report/advice.js';
import { Listing } from '../src/list/listing.js';
import { findSequences } from '../src/detect/index.js';
import { printReports } from '../src/report/print.js';
import { checkOptionsFit } from '../src/sequence/range.js';
import { reportOn } from '../src/report/report.js';
import { readSettings } from '../src/settings.js';

/** What the command prints for a list, sorted, without the cost of starting it. */
export function answer(paths, options = {}) {
  const settings = readSettings(options);
  const listing = new Listing(new Disk(), settings);
  for (const path of paths) listing.add(path);
  const found = findSequences(listing);
  if (found.sequences.length > 0) checkOptionsFit(found.sequences, settings);
  const reports = found.sequences.map((sequence) => reportOn(sequence, settings));
  const missing = [];
  printReports(reports, options.print ?? 'paths', { check() {}, result: (path) => missing.push(path) });
  return { missing: missing.sort(), notes: advise(reports, found, settings, false).join('\n'), reports };
}
