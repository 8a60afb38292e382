import { Sources, WriteBuffer, type Source } from '@npaths/content';
import { Disk, NpathsError, type Located } from '@npaths/core/internal/paths';
import { STDOUT } from '@npaths/core/internal/system';
import { isStdinOperand, type Invocation } from '@npaths/kit/cli';
import { Selection } from '@npaths/kit/select';
import type { Entry } from '@npaths/kit/template';
import type { Options } from './cli.js';
import { readGroups, type Job } from './groups/groups.js';
import { prepareMerge } from './modes/mode.js';
import { MemberFiles } from './read/member-files.js';
import { Reader } from './read/reader.js';
import { parseSettings } from './settings.js';

export async function joinFiles(invocation: Invocation<Options>): Promise<void> {
  const { options, reporter, watcher } = invocation;
  const sources = new Sources<Entry>(watcher);
  const selection = new Selection(options, reporter);
  const settings = parseSettings(options, selection.scope);
  const jobs = await readJobs(invocation, selection, sources);
  if (sources.includesStdout())
    throw new NpathsError('stdout goes to a file that is also an input; write to another file');

  if (jobs.length === 0) return;
  // To `join`, -j is the field to join on.
  if (
    options.jobs !== undefined &&
    options.on === undefined &&
    options.by === undefined &&
    jobs[0]!.members.length === 2
  )
    reporter.note(`-j sets the number of disk requests; to join on that field, use --on ${options.jobs}`);
  const files = new MemberFiles(
    sources,
    jobs.flatMap(({ members }) => members),
  );
  const reader = new Reader(files, options, settings, reporter);
  if (jobs[0]!.target === undefined) await joinToStdout(jobs[0]!.members, reader, invocation);
  else await (await import('./write/to-files.js')).joinToFiles(jobs as Job[], reader, invocation);
}

async function readJobs(
  invocation: Invocation<Options>,
  selection: Selection,
  sources: Sources<Entry>,
): Promise<Job<Located | undefined>[]> {
  const groups = await readGroups(invocation, selection, new Disk());
  const checked = await sources.check(
    groups.flatMap(({ members }) => members),
    (entry) => isStdinOperand(invocation, entry),
  );
  let used = 0;
  return groups.map(({ key, members, target }) => ({
    key,
    target,
    members: checked.slice(used, (used += members.length)),
  }));
}

async function joinToStdout(
  members: Source<Entry>[],
  reader: Reader,
  { options, output, reporter }: Invocation<Options>,
): Promise<void> {
  const merge = await prepareMerge(members, reader);
  if (options['dry-run']) return output.plan(members.map(({ path }) => ({ from: path, to: '-' })));
  // A bar would be drawn in the middle of the data.
  reporter.showsProgress = !output.isTerminal;
  const buffer = new WriteBuffer((bytes) => output.write(bytes));
  await merge({
    write: (bytes) => buffer.write(bytes),
    copyFrom: (file) => {
      buffer.flush();
      return file.copyTo(STDOUT);
    },
    isClosed: () => output.isClosed,
    flush: () => buffer.flush(),
  });
  buffer.flush();
}
