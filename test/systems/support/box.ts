// These tests run on real Windows and macOS too, so they use no shell and no Unix tool.
import { spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { files, readTree, ROOT, temporaryFolder, writeTree, type Tree } from '#support/sandbox';
import type { Fault } from '#support/system';

/** A system under test, or what stands in for it. */
export interface System {
  /** What starts Node there. */
  readonly node: string[];
  readonly env: Record<string, string | undefined>;
  /** Scripts that Node loads first. */
  readonly preload: string[];
  /** The folder that holds the package of each command. */
  readonly packages: string;
  /** An absolute path of this machine, as that system writes it. */
  native(path: string): string;
}

export interface Options {
  input?: string | Buffer;
  env?: Record<string, string | undefined>;
  cwd?: string;
  fault?: Fault;
  /** Code that Node runs before the command. */
  preload?: string;
}

/** Runs a program to its end. Its streams are files, as Node under Wine cannot use every Unix pipe. */
export async function runProgram([program, ...args]: string[], scratch: string, { input = '', env, cwd }: Options) {
  const paths = ['stdin', 'stdout', 'stderr'].map((name) => join(scratch, `${name}-${Math.random()}`));
  writeFileSync(paths[0], input);
  const stdio = paths.map((path, index) => openSync(path, index === 0 ? 'r' : 'w'));
  const child = spawn(program, args, { stdio, cwd, env: { ...process.env, NODE_OPTIONS: undefined, ...env } });
  stdio.forEach((fd) => closeSync(fd));
  const status = await new Promise((resolve, reject) =>
    child.on('error', reject).on('exit', (code, signal) => resolve(code ?? signal)),
  );
  return { status, stdout: readFileSync(paths[1], 'utf8'), stderr: readFileSync(paths[2], 'utf8') };
}

/** A folder that cleans itself up, in which the commands run on a system. A line is split at its spaces. */
export class Box {
  readonly top = temporaryFolder();
  readonly dir = join(this.top, 'work');
  readonly state = join(this.top, 'state');

  constructor(
    readonly system: System,
    tree: Tree | string = {},
  ) {
    mkdirSync(this.dir);
    writeTree(this.dir, typeof tree === 'string' ? files(tree) : tree);
  }

  tree() {
    return readTree(this.dir);
  }

  start(argv: string[], { env, cwd = '', input }: Options = {}) {
    const own = { ...this.system.env, XDG_STATE_HOME: this.system.native(this.state), ...env };
    return runProgram(argv, this.top, { input, cwd: join(this.dir, cwd), env: own });
  }

  run(line: string | string[], { fault, preload, ...options }: Options = {}) {
    const { system } = this;
    const [command, ...args] = typeof line === 'string' ? line.split(' ') : line;
    const script = system.native(join(system.packages, command, 'bin', `${command}.cjs`));
    const scripts = [...system.preload];
    if (fault) scripts.push(join(ROOT, 'test/support/faults.cjs'));
    if (preload) {
      scripts.push(join(this.top, 'preload.cjs'));
      writeFileSync(scripts.at(-1), preload);
    }
    const node = [...system.node, ...scripts.flatMap((file) => ['--require', system.native(file)])];
    return this.start([...node, script, ...args], {
      ...options,
      env: { FAULT: JSON.stringify(fault), ...options.env },
    });
  }

  /** Expects success with no message, and returns stdout. */
  async ok(line: string | string[], options?: Options) {
    const { status, stdout, stderr } = await this.run(line, options);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return stdout;
  }

  /** Expects exit 2, an error that matches, and nothing changed. */
  async refuses(line: string | string[], message: RegExp, options?: Options) {
    const before = this.tree();
    const { status, stderr } = await this.run(line, options);
    expect(stderr).toMatch(message);
    expect([status, this.tree()]).toEqual([2, before]);
  }
}
