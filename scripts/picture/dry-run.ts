import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { execaSync } from 'execa';
import { ROOT } from '../workspaces.js';
import { terminalToSvg } from './svg.js';

export const PICTURE = join(ROOT, 'docs/dry-run.svg');

const COLUMNS = 80;
const COMMAND = "nrename -n 's/^(IMG|DSC)_/lisbon-/' *";
const FILES = ['DSC_0007.nef', 'IMG_0412.jpg', 'IMG_0413_edited.jpg', 'IMG_0414.mov', 'notes.txt'];

/** Runs the built nrename on sample files, and returns what the terminal shows as an SVG. */
export function drawDryRun(): string {
  const folder = mkdtempSync(join(tmpdir(), 'npaths-picture-'));
  try {
    for (const name of FILES) writeFileSync(join(folder, name), name);
    // util-linux's `script` gives the command a terminal.
    const { stdout } = execaSync('script', ['-qec', `stty cols ${COLUMNS} rows 24; ${COMMAND}`, '/dev/null'], {
      cwd: folder,
      stdin: 'ignore',
      extendEnv: false,
      env: {
        PATH: [join(ROOT, 'node_modules/.bin'), process.env.PATH].join(delimiter),
        HOME: folder,
        SHELL: '/bin/sh',
        TERM: 'xterm',
      },
    });
    return terminalToSvg(`\x1b[2m$\x1b[0m \x1b[1m${COMMAND}\x1b[0m\n${stdout}`, COLUMNS, 'A dry run of nrename');
  } finally {
    rmSync(folder, { recursive: true });
  }
}
