import type { Invocation } from '@npaths/kit/cli';
import {
  checkTargets,
  checkTextName,
  compressionOfName,
  publish,
  Staging,
  type Sources,
  type StagedFile,
} from '@npaths/content';
import { nearestPresent, pathOf, PlaceMap, plural, Problems, type Located } from '@npaths/core/internal/paths';
import { MANY_FILES } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Job } from '../groups/groups.js';
import { prepareMerge } from '../modes/mode.js';
import { printResults } from './print.js';
import type { Reader } from '../read/reader.js';
import type { Merge } from './sink.js';

/** Writes each job's output under a hidden name, and then publishes all of them or none. */
export async function joinToFiles(
  jobs: readonly Job[],
  reader: Reader,
  invocation: Invocation<Options>,
): Promise<void> {
  const { options, reporter, watcher } = invocation;
  const targets = jobs.map(({ target }) => target);
  const isText = reader.settings.mode !== 'bytes';
  if (isText) for (const target of targets) checkTextName(pathOf(target));
  const replaced = checkOutputs(jobs, reader.files.sources, invocation);
  const mergeOf = await prepareAll(jobs, reader);

  if (!options['dry-run']) {
    const staging = new Staging(watcher);
    await watcher.guard(async () => {
      try {
        const files: StagedFile[] = [];
        for (const job of jobs) files.push(await stage(job, await mergeOf(job), staging, isText));
        await publish(staging, { files, targets, replaced }, watcher);
      } finally {
        staging.discard();
      }
    });
  }
  printResults(jobs, reader, invocation);
  const made = `${plural(
    jobs.reduce((sum, { members }) => sum + members.length, 0),
    'source',
  )} into ${plural(jobs.length, 'file')}`;
  reporter.summary(options['dry-run'] ? `would merge ${made}` : `merged ${made}; the sources are unchanged`);
}

async function stage({ members, target }: Job, merge: Merge, staging: Staging, isText: boolean): Promise<StagedFile> {
  const mode = members.reduce((common, member) => common & member.mode, 0o666);
  const compression = isText ? compressionOfName(target.name) : undefined;
  const file = staging.create(target.folder, pathOf(target), mode, compression);
  await merge({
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
async function prepareAll(jobs: readonly Job[], reader: Reader): Promise<(job: Job) => Promise<Merge>> {
  const prepare = ({ members, target }: Job): Promise<Merge> => prepareMerge(members, reader, target);
  const kept = new Map<Job, Merge>();
  for (const job of jobs) {
    const merge = await prepare(job);
    if (jobs.length <= MANY_FILES || job.members.some(({ isRereadable }) => !isRereadable)) kept.set(job, merge);
  }
  return async (job) => kept.get(job) ?? reader.withoutWarnings(() => prepare(job));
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
