import { closeSync, openSync } from 'node:fs';
import {
  forEachConcurrently,
  forSystem,
  onPath,
  pathError,
  runProgram,
  tryTo,
  type ProgramResult,
  type Stream,
  type Watcher,
} from '@npaths/core/internal';
import { describeMissingProgram, type Compression } from './compression.js';
import type { HiddenFile } from '../write/hidden-file.js';
import type { HiddenWriter } from '../write/hidden-writer.js';

export interface PlainFile {
  readonly plain: HiddenFile;
  readonly compression: Compression;
}

interface Job extends PlainFile {
  readonly compressed: HiddenFile;
}

// One xz takes 94 MB.
const MAX_PROGRAMS = 4;
const MAX_ARGUMENT_LENGTH = 30_000;

/** By name a program may fail where a descriptor works, as bzip2 does on a volume that has no modes. */
const failsByName = new Set<Compression>();

/**
 * Replaces each hidden file by one that the system's program has compressed, and returns those. A start of a program
 * takes several milliseconds and there may be 100,000 files, so each start gets many.
 */
export async function compressFiles(
  files: readonly PlainFile[],
  writer: HiddenWriter,
  watcher: Watcher,
): Promise<HiddenFile[]> {
  if (files.length === 0) return [];
  await writer.store(
    files.map(({ plain }) => plain),
    watcher,
  );
  const jobs = files.map(({ plain, compression }) => ({
    plain,
    compression,
    compressed: writer.track(plain.withExtension(compression.extension)),
  }));
  const programCount = Math.min(MAX_PROGRAMS, process.getBuiltinModule('node:os').availableParallelism());
  const done = new Set<Job>();
  const finish = (job: Job): void => {
    writer.remove(job.plain);
    done.add(job);
  };
  await forEachConcurrently(batchesOf(jobs.filter(canBeNamed), programCount), programCount, async (batch) => {
    if (await compressByName(batch, watcher)) batch.forEach(finish);
  });
  // One at a time: on rclone, the start of one program would close the output of another. A real error comes again.
  for (const job of jobs.filter((candidate) => !done.has(candidate))) {
    await compressByDescriptor(job, watcher);
    finish(job);
  }
  return jobs.map(({ compressed }) => compressed);
}

/** Node can pass only UTF-8 as an argument. */
function canBeNamed({ plain, compression }: Job): boolean {
  return plain.path.isWellFormed() && !plain.isRelocated && !failsByName.has(compression);
}

function batchesOf(jobs: readonly Job[], programCount: number): Job[][] {
  const batches: Job[][] = [];
  let room = 0;
  for (const job of jobs) {
    const { length } = job.plain.path;
    const last = batches.at(-1);
    if (last?.[0]!.compression === job.compression && length <= room && last.length < jobs.length / programCount) {
      last.push(job);
      room -= length;
    } else {
      batches.push([job]);
      room = MAX_ARGUMENT_LENGTH - length;
    }
  }
  return batches;
}

async function compressByName(batch: readonly Job[], watcher: Watcher): Promise<boolean> {
  for (const { compressed } of batch) compressed.exists = true;
  const { failure } = await run(
    batch[0]!,
    ['--', ...batch.map(({ plain }) => plain.path)],
    'ignore',
    'ignore',
    watcher,
  );
  if (failure === undefined) return true;
  failsByName.add(batch[0]!.compression);
  for (const { compressed } of batch) {
    tryTo(() => compressed.remove());
    compressed.exists = false;
  }
  return false;
}

async function compressByDescriptor(job: Job, watcher: Watcher): Promise<void> {
  const { plain, compressed, compression } = job;
  const { label } = plain;
  const descriptors: number[] = [];
  const open = ({ path, creationMode }: HiddenFile, flags: string): number => {
    descriptors.push(onPath(label, () => openSync(forSystem(path), flags, creationMode)));
    return descriptors.at(-1)!;
  };
  try {
    const input = open(plain, 'r');
    const output = open(compressed, 'wx');
    compressed.exists = true;
    const { failure, message } = await run(job, ['-c'], input, output, watcher);
    if (failure?.isUnrunnable)
      throw pathError(label, `writing it ${describeMissingProgram(compression, failure.cause)}`);
    if (failure) throw pathError(label, `${compression.name} ${failure.cause}${message && ` (${message})`}`);
  } finally {
    for (const fd of descriptors) onPath(label, () => closeSync(fd));
  }
}

/** After Ctrl-C it waits for the program to end, which could otherwise make a file after the hidden ones are removed. */
async function run(
  { compression: { name, program } }: Job,
  args: readonly string[],
  input: Stream,
  output: Stream,
  watcher: Watcher,
): Promise<ProgramResult> {
  const stop = new AbortController();
  const running = runProgram([name, ...program!.compress, ...args], [input, output, 'pipe'], stop.signal);
  try {
    await watcher.race(running);
    await watcher.confirm();
  } finally {
    stop.abort();
    await running;
  }
  return running;
}
