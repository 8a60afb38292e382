import {
  asDir,
  checkMemory,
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
  type RecordTaker,
} from '@npaths/core/internal';
import { EXIT, readList, type ExitStatus, type Invocation } from '@npaths/kit/cli';
import { ListedPaths, Selection } from '@npaths/kit/select';
import { groupsOf, numberRegex } from '@npaths/kit/template';
import type { Options } from './cli.js';
import { Listing, type SortedList } from './list/listing.js';
import { recordTaker } from './list/records.js';
import { checkOptionsFit } from './report/gaps.js';
import { describeGaps, describeUnlisted } from './report/notes.js';
import { printReports } from './report/print.js';
import { answerFor, type Answer } from './report/promises.js';
import { findByMatch, findSequences } from './sequences/find.js';
import { readSettings, type Settings } from './settings.js';

export async function findMissing(invocation: Invocation<Options>): Promise<ExitStatus> {
  const { options, output, reporter } = invocation;
  const selection = new Selection(options, reporter);
  const { match } = selection.scope;
  const regex = match && groupsOf(match).count > 0 ? numberRegex(match) : undefined;
  const settings = readSettings(options, regex !== undefined);
  const disk = new Disk();
  const answer = checkList((await readListing(invocation, selection, disk)).sort(disk), settings, regex);

  const byEntry = new Map(answer.reports.map((report) => [disk.locate(splitPath(report.sequence.firstPath)), report]));
  const reports = (await selection.order([...byEntry.keys()])).map((entry) => byEntry.get(entry)!);
  for (const message of [...describeGaps(reports, settings), describeUnlisted(answer)])
    if (message) reporter.note(message);
  printReports(reports, options.print ?? 'paths', output);
  return hasGaps(answer) ? EXIT.found : EXIT.done;
}

/** Throws unless the answer has gaps to list, or shows that the list is complete. */
export function checkList(list: SortedList, settings: Settings, regex?: RegExp): Answer {
  const sequences = regex ? findByMatch(list.names, regex, settings) : findSequences(list.names, settings);
  if (sequences.length > 0) checkOptionsFit(sequences, settings);
  const answer = answerFor(sequences, list, settings);
  const unlisted = describeUnlisted(answer);
  if (unlisted && !hasGaps(answer)) throw new NpathsError(unlisted);
  if (answer.reports.length > 0) return answer;
  throw new NpathsError(
    settings.isDatesOnly
      ? 'no sequence of dated names was found; --date-format says how they write it'
      : "no sequence of numbered names was found; --match 'text(\\d+)' says which number counts",
  );
}

function hasGaps({ reports }: Answer): boolean {
  return reports.some(({ missingCount }) => missingCount > 0n);
}

async function readListing(invocation: Invocation<Options>, selection: Selection, disk: Disk): Promise<Listing> {
  const listing = new Listing();
  const list = await readPaths(invocation, selection.hasTests ? undefined : recordTaker(listing));
  // A million names are not made into entries unless a test needs them.
  const paths = selection.hasTests ? (await selection.keep(list.entries(disk))).map(pathOf) : list.paths;
  checkMemory(paths, 'planned');
  for (const path of paths) listing.add(path);
  return listing;
}

async function readPaths(invocation: Invocation<Options>, takeRecords?: RecordTaker): Promise<ListedPaths> {
  const { operands, options } = invocation;
  const folder = operands.length === 1 && !options.recursive ? pathRules.fromNative(operands[0]!) : undefined;
  if (folder === undefined || !leadsToFolder(folder)) return readList(invocation, { use: 'names', takeRecords });
  const dir = asDir(folder);
  const names = onPath(folder, () => readNames(folder)).filter((name) => options.hidden || !isHidden(dir, name));
  const paths = names.map((name) => dir + name);
  return new ListedPaths(filterPaths(paths, options));
}
