import type { Invocation } from '@npaths/kit/cli';
import {
  checkTargets,
  commonPermissions,
  compressionOfName,
  publish,
  Staging,
  type Sources,
  type StagedFile,
} from '@npaths/content';
import {
  MANY_FILES,
  nearestPresent,
  notAnOption,
  pathOf,
  PlaceMap,
  plural,
  Problems,
  type Located,
} from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Job } from '../groups/groups.js';
import { prepareMerge } from '../modes/mode.js';
import type { JoinContext } from '../read/input-reader.js';
import type { Merge } from './writer.js';

/** Writes each job's output under a hidden name, and then publishes all of them or none. */
export async function joinToFiles(
  jobs: readonly Job[],
  context: JoinContext,
  invocation: Invocation<Options>,
): Promise<void> {
  const { options, reporter, watcher } = invocation;
  const { sources } = context.files;
  const targets = jobs.map(({ target }) => target);
  const inputs = jobs.flatMap(({ members }) => members);
  const replaced = checkOutputs(jobs, sources, invocation);
  const mergeOf = await prepareAll(jobs, context);

  if (!options['dry-run']) {
    const staging = new Staging(watcher);
    // --bytes takes a file that is growing as cat does, unless it is to be named for deletion.
    const checked = options.bytes && options.print !== 'sources' ? [] : inputs;
    await watcher.guard(async () => {
      try {
        const files: StagedFile[] = [];
        for (const job of jobs) files.push(await stage(job, await mergeOf(job), staging));
        await publish(
          staging,
          { files, targets, replaced, checkSources: () => sources.checkUnchanged(checked) },
          watcher,
        );
      } finally {
        staging.discard();
      }
    });
  }
  // Naming and syncing many outputs takes time, in which a source may still change.
  if (options.print === 'sources') await sources.checkUnchanged(inputs);
  printResults(jobs, context, invocation);
  const made = `${plural(inputs.length, 'source')} into ${plural(jobs.length, 'file')}`;
  reporter.summary(options['dry-run'] ? `would merge ${made}` : `merged ${made}; the sources are unchanged`);
}

async function stage({ members, target }: Job, merge: Merge, staging: Staging): Promise<StagedFile> {
  const compression = merge.isVerbatim ? undefined : compressionOfName(target.name);
  const file = staging.create(target.folder, pathOf(target), commonPermissions(members), compression);
  await merge.writeTo({
    write: (bytes) => staging.append(file, bytes),
    copyFrom: (source) => staging.copyFrom(file, source),
    catchUp: () => staging.catchUp(),
    isClosed: () => false,
    scratchFolder: nearestPresent(target.folder).prefix,
  });
  staging.end(file);
  await staging.catchUp();
  return file;
}

/** Checks every group. Very many are prepared anew when their turn comes, as keeping them takes too much memory. */
async function prepareAll(jobs: readonly Job[], context: JoinContext): Promise<(job: Job) => Promise<Merge>> {
  const prepare = ({ members, target }: Job): Promise<Merge> => prepareMerge(members, context, target);
  const kept = new Map<Job, Merge>();
  for (const job of jobs) {
    const merge = await prepare(job);
    if (jobs.length <= MANY_FILES || job.members.some(({ isRereadable }) => !isRereadable)) kept.set(job, merge);
  }
  return async (job) => kept.get(job) ?? prepare(job);
}

function checkOutputs(
  jobs: readonly Job[],
  sources: Sources<Entry>,
  { options, output }: Invocation<Options>,
): Located[] {
  const problems = new Problems();
  const taken = new PlaceMap<true>();
  for (const { target, members } of jobs) {
    if (!taken.add(target.folder, target.name, true)) {
      problems.add(pathOf(target), 'two groups would get this same name', 'Put {key} or {n} in --to.');
    }
    for (const { path } of options.print === 'sources' ? members : [{ path: pathOf(target) }]) output.check(path);
  }
  const rules = { force: options.force ?? false, isInput: sources.includes.bind(sources) };
  const replaced = checkTargets(
    jobs.map(({ target }) => target),
    rules,
    problems,
  );
  problems.throwIfAny();
  return replaced;
}

/** `--print sources` names only what an output holds whole, as the next command may delete it. */
function printResults(
  jobs: readonly Job[],
  { omitted }: JoinContext,
  { options, output, reporter }: Invocation<Options>,
): void {
  const printsSources = options.print === 'sources';
  if (output.showsPlan || (printsSources && options['dry-run'])) {
    const plan = jobs.flatMap(({ members, target }) => members.map(({ path }) => ({ from: path, to: pathOf(target) })));
    if (printsSources) reporter.changes(plan);
    else output.plan(plan);
    return output.flush();
  }
  const problems = new Problems();
  for (const [path, reason] of printsSources ? omitted : []) problems.add(path, `is not printed, as ${reason}`);
  for (const { key, members, target } of jobs) {
    const to = pathOf(target);
    const whole = members.filter(({ path }) => !printsSources || !omitted.has(path));
    if (output.format === 'json')
      output.json({ key, from: whole.map(({ path }) => notAnOption(path)), to: notAnOption(to) });
    else if (!printsSources) output.word(to);
    else for (const path of new Set(whole.filter(({ isStdin }) => !isStdin).map(({ path }) => path))) output.word(path);
  }
  output.flush();
  problems.throwIfAny('the outputs were written');
}
