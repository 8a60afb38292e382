import type { Path } from '../paths/bytes.js';
import { statIfExists } from '../paths/inspect.js';
import { asDir } from '../paths/name.js';
import { tryTo } from './io.js';
import { randomText } from './random.js';

const MAX_JOBS = 128;

const JOBS_ON_SLOW_VOLUME = 16;
// A local look-up takes about 0.01 ms, and a round trip to a share 0.3 ms or more.
const SLOW_LOOKUP_NS = 250_000n;
const LATENCY_SAMPLES = 3;

let chosenJobs: number | undefined;

/** Sets what `-j` asked for. Call it before any asynchronous file call, as Node sizes its thread pool only once. */
export function setJobs(jobs: number | undefined): void {
  chosenJobs = jobs === undefined ? undefined : Math.min(jobs, MAX_JOBS);
  process.env.UV_THREADPOOL_SIZE ??= String(Math.max(chosenJobs ?? 0, JOBS_ON_SLOW_VOLUME));
}

/** How many requests to keep in flight on the volume of `folder`. On a local disk that is 1: threads only add cost. */
export function jobsFor(folder: Path): number {
  return chosenJobs ?? (isSlow(folder) ? JOBS_ON_SLOW_VOLUME : 1);
}

/**
 * Runs `task` on the items in order, with at most `jobs` unfinished at a time. After a failure it starts no more,
 * waits for those in flight, and throws the error of the earliest item, as a plain loop would have.
 */
export async function forEachConcurrently<T>(
  items: readonly T[],
  jobs: number,
  task: (item: T, index: number) => Promise<unknown>,
): Promise<void> {
  let next = 0;
  let failure: { index: number; error: unknown } | undefined;
  const work = async (): Promise<void> => {
    while (failure === undefined && next < items.length) {
      const index = next++;
      try {
        await task(items[index]!, index);
      } catch (error) {
        fail(index, error);
      }
    }
  };
  const fail = (index: number, error: unknown): void => {
    if (failure === undefined || index < failure.index) failure = { index, error };
  };
  await Promise.all(Array.from({ length: Math.min(jobs, items.length) }, work));
  if (failure) throw failure.error;
}

/** Looks up new random names, which no cache can answer. One quick answer settles it, so a busy host does not mislead. */
function isSlow(folder: Path): boolean {
  for (let sample = 0; sample < LATENCY_SAMPLES; sample++) {
    const path = `${asDir(folder)}.npaths-probe-${randomText(8)}`;
    const start = process.hrtime.bigint();
    tryTo(() => statIfExists(path));
    if (process.hrtime.bigint() - start < SLOW_LOOKUP_NS) return false;
  }
  return true;
}
