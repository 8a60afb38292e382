import assert from 'node:assert/strict';
import { examplesIn } from '../examples.js';
import { shell } from './shell.js';

/**
 * Runs the examples in the command's test/installed.md, as an install can exit 0 and leave nothing that runs.
 * `start` is the shell code that starts the installed command.
 */
export function runJob(command: string, start: string, variables: Record<string, string>): void {
  const run = (code: string): string => shell(`${command}() { ${start} "$@"; }\n${code}`, variables);
  const examples = examplesIn(`packages/${command}/test/installed.md`);
  assert.notDeepEqual(examples, []);
  for (const { steps, output } of examples) assert.equal(`${run(steps.join('\n'))}\n`, output);
  assert.match(run(`${command} --help; ${command} --dryrun 2>&1 || true`), /Examples:.*did you mean --dry-run/s);
}
