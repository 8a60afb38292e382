import { EXIT, checkMemory, readList, type ExitStatus, type Invocation } from '@npaths/kit/cli';
import {
  asDir,
  Disk,
  filterPaths,
  isHidden,
  leadsToFolder,
  NpathsError,
  onPath,
  pathOf,
  pathRules,
  readNames,
  splitPath,
  plural,
  shown,
  withCommas,
  type RecordTaker,
} from '@npaths/core/internal/paths';
import { PathList, Selection } from '@npaths/kit/select';
import { groupsOf, numberRegex } from '@npaths/kit/template';
import { advise, describeDoubted } from './report/advice.js';
import type { Options } from './cli.js';
import { Listing } from './list/listing.js';
import { findSequences } from './detect/index.js';
import { findByMatch } from './detect/names/match.js';
import { printReports } from './report/print.js';
import { checkOptionsFit } from './sequence/range.js';
import { recordTaker } from './list/records.js';
import { reportOn } from './report/report.js';
import { readSettings } from './settings.js';

const DEFAULT_MAX_MISSING = 1_000_000;

export async function findMissing(invocation: Invocation<Options>): Promise<ExitStatus> {
  const { options, output, reporter } = invocation;
  const selection = new Selection(options, reporter);
  const settings = readSettings(options);
  const { match } = selection.scope;
  const disk = new Disk();
  const listing = new Listing(disk, settings);
  const list = await readListing(invocation, selection.hasTests ? undefined : recordTaker(listing));
  // A million names are not made into entries unless a test needs them.
  const paths = selection.hasTests ? (await selection.keep(list.entries(disk))).map(pathOf) : list.paths;
  checkMemory(paths, 'planned');
  const regex = match && groupsOf(match).count > 0 ? numberRegex(match) : undefined;
  for (const path of paths) listing.add(path);
  const { metadata } = listing;
  if (metadata.length > 0)
    reporter.note(`left out ${plural(metadata.length, 'macOS metadata file')}, such as ${shown(metadata[0]!)}`);
  const found = regex ? findByMatch(listing.paths(), regex, settings) : findSequences(listing);
  if (found.sequences.length === 0) {
    const hint = settings.isDatesOnly
      ? '--date-format says how they write it'
      : "--match 'text(\\d+)' says which number counts";
    const problem = `no sequence of ${settings.isDatesOnly ? 'dated' : 'numbered'} names was found; ${hint}`;
    throw new NpathsError([problem, ...found.notes, ...describeDoubted(found)].join('\n  '));
  }
  checkOptionsFit(found.sequences, settings);

  const byFirstMember = new Map(found.sequences.map((one) => [disk.locate(splitPath(one.firstMember)), one]));
  const reports = (await selection.order([...byFirstMember.keys()])).map((entry) =>
    reportOn(byFirstMember.get(entry)!, settings),
  );
  for (const message of advise(reports, found, settings, regex !== undefined)) reporter.note(message);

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

async function readListing(invocation: Invocation<Options>, takeRecords?: RecordTaker): Promise<PathList> {
  const { operands, options } = invocation;
  const folder = operands.length === 1 && !options.recursive ? pathRules.fromNative(operands[0]!) : undefined;
  if (folder === undefined || !leadsToFolder(folder)) return readList(invocation, { use: 'names', takeRecords });
  const dir = asDir(folder);
  const names = onPath(folder, () => readNames(folder)).filter((name) => options.hidden || !isHidden(dir, name));
  const paths = names.map((name) => dir + name);
  return new PathList(filterPaths(paths, options));
}
