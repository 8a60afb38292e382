// The benchmark's jobs: their data, commands, peers, checks and targets.
import type { Job } from '../job.js';
import { contentJobs } from './content.js';
import { gapJobs } from './gap.js';
import { importJobs } from './import.js';
import { chainJobs, nameJobs } from './name.js';
import { shapeJobs } from './shapes.js';
import { shareJobs } from './share.js';
import { startupJobs } from './startup.js';

export { memoryJobs } from './memory.js';

export function speedJobs(scale: number): Job[] {
  return [startupJobs, nameJobs, gapJobs, contentJobs, importJobs, shareJobs, shapeJobs, chainJobs].flatMap((make) =>
    make(scale),
  );
}
