import { Sources, WriteBuffer } from '@npaths/content';
import { Disk, NpathsError, STDOUT, type Located } from '@npaths/core/internal';
import { isStdinOperand, type Invocation } from '@npaths/kit/cli';
import { Selection } from '@npaths/kit/select';
import type { Entry } from '@npaths/kit/template';
import type { Options } from './cli.js';
import { readGroups, type Job } from './groups/groups.js';
import { prepareMerge } from './modes/mode.js';
import { InputFiles, type Input } from './read/input-files.js';
import type { JoinContext } from './read/input-reader.js';
import { parseSettings } from './settings.js';

export async function joinFiles(invocation: Invocation<Options>): Promise<void> {
  const { options, reporter, watcher } = invocation;
  if (options.print === 'sources' && options.output === '-')
    throw new NpathsError('--print sources and -o - would both write to stdout; give -o a file');
  const sources = new Sources<Entry>(watcher);
  const selection = new Selection(options, reporter);
  const settings = parseSettings(options, selection.scope);
  const jobs = await readJobs(invocation, selection, sources);
  if (sources.includesStdout())
    throw new NpathsError('stdout goes to a file that is also an input; write to another file');

  if (jobs.length === 0) return;
  const inputs = jobs.flatMap(({ members }) => members);
  const files = new InputFiles(sources, inputs);
  const context: JoinContext = { files, options, settings, omitted: new Map(), note: selection.scope.note };
  if (jobs[0]!.target === undefined) await joinToStdout(inputs, context, invocation);
  else await (await import('./write/to-files.js')).joinToFiles(jobs as Job[], context, invocation);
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
  inputs: Input[],
  context: JoinContext,
  { options, output, reporter }: Invocation<Options>,
): Promise<void> {
  const { mode } = context.settings;
  // To `join`, -j is the field to join on.
  if (options.jobs !== undefined && mode === 'auto' && inputs.length === 2)
    throw new NpathsError(`-j sets the number of disk requests; to join on that field, use --on ${options.jobs}`);
  const merge = await prepareMerge(inputs, context);
  if (options['dry-run']) return output.plan(inputs.map(({ path }) => ({ from: path, to: '-' })));
  // A bar would be drawn in the middle of the data.
  reporter.showsProgress = !output.isTerminal;
  const buffer = new WriteBuffer((bytes) => output.write(bytes));
  await merge.writeTo({
    write: (bytes) => buffer.write(bytes),
    copyFrom: (file) => {
      buffer.flush();
      return file.copyTo(STDOUT);
    },
    isClosed: () => output.isClosed,
    flush: () => buffer.flush(),
  });
  if (mode !== 'bytes' && !output.isClosed) await context.files.sources.checkUnchanged(inputs);
  buffer.flush();
}
