import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import type { Sandbox } from '#support/sandbox';
import { has, isLinux } from '#support/system';
import { COMMANDS, PUBLISHED, ROOT } from '../../scripts/workspaces';

/** Programs that an example may use, and that a machine may lack. .ci/debian-packages has them all. */
const OPTIONAL_PROGRAMS = 'bzip2 exiftool fdupes getfattr git mmv rename rsync setfattr xz zstd'.split(' ');

export const MANUAL = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

export const helpExamplesPage = (command: string) => `packages/${command}/test/help-examples.md`;

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...MANUAL,
  ...PUBLISHED.map((name) => `packages/${name}/README.md`),
  ...COMMANDS.map(helpExamplesPage),
  ...COMMANDS.map((command) => `packages/${command}/test/installed.md`),
];

export const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');

/** Runs steps in one shell, as a reader would type them, and returns all that they print. */
export async function runSteps(box: Sandbox, steps: readonly string[], skip: TestContext['skip']) {
  const script = steps.join('\n');
  skip(!isLinux, "examples use GNU's tools");
  const missing = OPTIONAL_PROGRAMS.filter((program) => new RegExp(`\\b${program}\\b`).test(script) && !has(program));
  skip(missing.length > 0 && !process.env.CI, `needs ${missing.join(', ')}`);
  return (await box.run(`set +e; exec 2>&1\n${script}`, { env: { LC_ALL: 'C.UTF-8', ROOT } })).stdout;
}
