// Runs the README's examples in a temporary folder, which it then removes.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { execaSync } from 'execa';
import { examplesIn } from './examples.js';
import { ROOT } from './workspaces.js';

const top = mkdtempSync(join(tmpdir(), 'npaths-demo-'));
const cwd = join(top, 'samples');
const env = {
  PATH: [join(ROOT, 'node_modules/.bin'), process.env.PATH].join(delimiter),
  // Keeps the demo's runs out of your own history.
  XDG_STATE_HOME: join(top, 'state'),
};
try {
  mkdirSync(cwd);
  for (const step of examplesIn('README.md').flatMap(({ steps }) => steps)) {
    console.log(`\n$ ${step}`);
    const { exitCode } = execaSync('bash', ['-c', step], { cwd, env, stdio: 'inherit', reject: false });
    // nseq-missing exits with 1 when it finds a gap.
    if (exitCode !== 0 && exitCode !== 1) process.exitCode = 1;
  }
} finally {
  rmSync(top, { recursive: true });
}
