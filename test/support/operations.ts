import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Sandbox } from './sandbox';
import { withFault, type Fault } from './system';

/** Runs the script, and returns what it did to the disk, in order. */
export async function listOperations(box: Sandbox, script: string, fault: Fault = {}): Promise<string[]> {
  const log = join(box.top, 'operations.json');
  await box.ok(script, withFault({ ...fault, log }));
  return JSON.parse(readFileSync(log, 'utf8'));
}
