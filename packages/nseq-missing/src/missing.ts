import { EXIT, readPaths, type ExitStatus, type Invocation } from '@npaths/core/internal/cli';
import {
  asDir,
  Disk,
  leadsToFolder,
  NpathsError,
  onPath,
  pathOf,
  readNames,
  withCommas,
  type Path,
} from '@npaths/core/internal/paths';
import { Selection, toEntries } from '@npaths/core/internal/select';
import { groupsOf, numberRegex } from '@npaths/core/internal/template';
import { advise } from './advice.js';
import type { Options } from './cli.js';
import { findByMatch, findSequences } from './find.js';
import { findGaps } from './gaps.js';
import { printReports } from './print.js';
import { Range } from './range.js';

const DEFAULT_MAX_MISSING = 1_000_000;

export async function findMissing(invocation: Invocation<Options>): Promise<ExitStatus> {
  const { options, output, reporter } = invocation;
  const selection = new Selection(options);
  const range = new Range(options);
  const { match } = selection.scope;
  const disk = new Disk();
  const listed = await readListing(invocation);
  // A million names are not made into entries unless a test needs them.
  const paths = match || options.where ? (await selection.keep(toEntries(listed, disk))).map(pathOf) : listed;
  const regex = match && groupsOf(match).count > 0 ? numberRegex(match) : undefined;
  const found = regex ? findByMatch(paths, regex, disk, options.as) : findSequences(paths, disk, options.as);
  if (found.sequences.length === 0) {
    throw new NpathsError(
      `no sequence of ${options.as === 'date' ? 'dated' : 'numbered'} names was found; --match 'text(\\d+)' says which number counts`,
    );
  }
  range.checkFits(found.sequences);

  const byFirstMember = new Map(found.sequences.map((sequence) => [disk.locate(sequence.firstMember), sequence]));
  const reports = (await selection.order([...byFirstMember.keys()])).map((entry) =>
    findGaps(byFirstMember.get(entry)!, range),
  );
  for (const message of advise(reports, found.strays, regex !== undefined)) reporter.note(message);

  const missingCount = reports.reduce((sum, report) => sum + report.missingCount, 0n);
  const { print = 'paths', 'max-missing': limit = DEFAULT_MAX_MISSING } = options;
  if ((print === 'paths' || print === 'numbers') && missingCount > limit) {
    throw new NpathsError(
      `${withCommas(missingCount)} are missing, over the limit of ${withCommas(limit)}; use --print ranges, or raise --max-missing N`,
    );
  }
  printReports(reports, print, output);
  return missingCount > 0n ? EXIT.gaps : EXIT.done;
}

async function readListing(invocation: Invocation<Options>): Promise<readonly Path[]> {
  const { operands, options } = invocation;
  const folder = operands.length === 1 && !options.recursive ? operands[0]! : undefined;
  if (folder === undefined || !leadsToFolder(folder)) return readPaths(invocation);
  const dir = asDir(folder);
  return onPath(folder, () => readNames(folder))
    .filter((name) => options.hidden || !name.startsWith('.'))
    .map((name) => dir + name);
}
