import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../workspaces.js';
import type { Job } from './job.js';

const PAGE = join(ROOT, 'docs/performance.md');

/** Replaces the job's row in the page of figures. */
export function record({ name }: Job, row: string): void {
  const lines = readFileSync(PAGE, 'utf8').split('\n');
  const index = lines.findIndex((line) => line.startsWith(`| ${name} |`));
  if (index === -1) throw new Error(`${PAGE} has no row for this job`);
  writeFileSync(PAGE, lines.with(index, row).join('\n'));
}
