import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { execaSync } from 'execa';
import { ROOT } from '../workspaces.js';

const top = mkdtempSync(join(tmpdir(), 'npaths-install-'));
process.on('exit', () => rmSync(top, { recursive: true, force: true }));

// `npm run` puts the checkout's own commands on PATH, and its settings in the environment. Either could hide a fault.
const outside = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(?!config_)|^npm_config_(local_prefix|global_prefix|prefix|omit_lockfile.*)$/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.endsWith('node_modules/.bin'))
    .join(delimiter),
  ROOT,
  XDG_STATE_HOME: join(top, 'state'),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
};

export function emptyFolder(): string {
  return mkdtempSync(join(top, 'folder-'));
}

/** Runs bash outside the checkout and returns what it printed. Paths reach it as variables, never as code. */
export function shell(script: string, variables: Record<string, string> = {}): string {
  const options = { cwd: emptyFolder(), env: { ...outside, ...variables }, extendEnv: false, stdin: 'ignore' } as const;
  return execaSync('bash', ['-euo', 'pipefail', '-c', script], options).stdout;
}
