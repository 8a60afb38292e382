import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { fromBytes, toBytes } from '@npaths/core/internal';
import type { Fault } from './system';

export const ROOT = join(import.meta.dirname, '../..');

/** `NPATHS_TEST_BIN` names another build of the commands, to see whether a test fails on it. */
const BIN = process.env.NPATHS_TEST_BIN ?? join(ROOT, 'node_modules/.bin');

/** Paths and what they hold. A key that ends in / is an empty folder, and a value that starts with -> is a link. */
export type Tree = Record<string, string | Buffer>;

export const HOSTILE_NAMES = [
  'a b',
  'new\nline',
  '-rf',
  "it's",
  '$(touch x)',
  'caf\udce9',
  '日本語',
  '\x1b[31mred',
  '*',
  '__proto__',
];

/** `'a b<c'` is the file a, and the file b that began as c. Each holds its first path, so that moves can be seen. */
export function files(list: string | string[]): Tree {
  const entries = typeof list === 'string' ? list.split(' ').filter(Boolean) : list;
  return Object.fromEntries(
    entries.map((entry) => [entry.split('<')[0], entry.endsWith('/') ? '' : entry.split('<').at(-1)]),
  );
}

export function temporaryFolder(parent = tmpdir()) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(parent, 'npaths-test-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeTree(folder: string, tree: Tree) {
  for (const [path, content] of Object.entries(tree)) {
    const target = toBytes(`${folder}/${path}`);
    fs.mkdirSync(path.endsWith('/') ? target : toBytes(dirname(`${folder}/${path}`)), { recursive: true });
    if (path.endsWith('/')) continue;
    if (typeof content === 'string' && content.startsWith('->')) fs.symlinkSync(toBytes(content.slice(2)), target);
    else fs.writeFileSync(target, typeof content === 'string' ? toBytes(content) : content);
  }
}

export function readTree(folder: string, prefix = ''): Record<string, string> {
  const names = fs.readdirSync(toBytes(`${folder}/${prefix}`), 'buffer').map(fromBytes);
  if (names.length === 0 && prefix !== '') return { [prefix]: '' };
  return Object.fromEntries(
    names.flatMap((name) => {
      const path = toBytes(`${folder}/${prefix}${name}`);
      const stats = fs.lstatSync(path);
      if (stats.isDirectory()) return Object.entries(readTree(folder, `${prefix}${name}/`));
      if (stats.isSymbolicLink()) return [[prefix + name, `->${fromBytes(fs.readlinkSync(path, 'buffer'))}`]];
      return [[prefix + name, stats.isFile() ? fromBytes(fs.readFileSync(path)) : '(special)']];
    }),
  );
}

export interface RunOptions {
  input?: string | Buffer;
  env?: Record<string, string | undefined>;
  fault?: Fault;
}

/** A folder that cleans itself up, in which bash runs the built commands. `$T` is a scratch folder beside it. */
export class Sandbox {
  readonly top = temporaryFolder();
  readonly dir = join(this.top, 'work');
  readonly state = join(this.top, 'state');
  readonly scratch = join(this.top, 'tmp');

  constructor(tree: Tree | string = {}) {
    this.reset(tree);
  }

  reset(tree: Tree | string) {
    for (const folder of [this.dir, this.state, this.scratch]) {
      fs.rmSync(folder, { recursive: true, force: true });
      fs.mkdirSync(folder);
    }
    this.write(typeof tree === 'string' ? files(tree) : tree);
  }

  write(tree: Tree) {
    writeTree(this.dir, tree);
  }

  tree() {
    return readTree(this.dir);
  }

  bytes(path: string) {
    return fs.readFileSync(toBytes(join(this.dir, path)));
  }

  async run(script: string, { input = '', env = {}, fault }: RunOptions = {}) {
    const fired = join(this.top, 'fault-fired');
    fs.rmSync(fired, { force: true });
    const child = spawn('bash', ['-o', 'pipefail', '-ec', script], {
      cwd: this.dir,
      // Its own session, so that it cannot reach the terminal of whoever runs the tests.
      detached: true,
      env: {
        PATH: [BIN, dirname(process.execPath), process.env.PATH].join(delimiter),
        ...{ HOME: this.top, XDG_STATE_HOME: this.state, T: this.scratch, TMPDIR: this.scratch },
        ...{ TZ: 'UTC', LC_ALL: 'C', TERM: 'xterm', SHELL: '/bin/sh', SHLVL: '1' },
        ...(fault && {
          NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'faults.cjs'))}`,
          FAULT: JSON.stringify({ ...fault, fired }),
        }),
        ...env,
      },
    });
    child.stdin.on('error', () => {}).end(typeof input === 'string' ? toBytes(input) : input);
    const [stdout, stderr, status] = await Promise.all([
      child.stdout.toArray(),
      child.stderr.toArray(),
      new Promise((resolve) => child.on('close', (code, signal) => resolve(code ?? signal))),
    ]);
    if (fault?.action && !fault.mayMiss)
      expect(fs.existsSync(fired), `the fault did not fire: ${JSON.stringify(fault)}\n${Buffer.concat(stderr)}`).toBe(
        true,
      );
    return { status, stdout: fromBytes(Buffer.concat(stdout)), stderr: fromBytes(Buffer.concat(stderr)) };
  }

  /** Expects success, and returns stdout. */
  async ok(script: string, options?: RunOptions) {
    const { status, stdout, stderr } = await this.run(script, options);
    expect(status, `${script}\n${stderr}`).toBe(0);
    return stdout;
  }

  /** Expects exit 2, an error that matches, and nothing changed. */
  async refuses(script: string, message: RegExp, options?: RunOptions) {
    const before = this.tree();
    const { status, stderr } = await this.run(script, options);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^n[a-z-]+: /m);
    expect(stderr).not.toMatch(/^ +at .*:\d+/m);
    expect(status).toBe(2);
    expect(this.tree()).toEqual(before);
    return stderr;
  }
}

export const lines = (words: string) =>
  words
    .split(' ')
    .filter(Boolean)
    .map((word) => `${word}\n`)
    .join('');

export const nulList = (paths: string[]) => paths.map((path) => `${path}\0`).join('');
