import type { Worker } from 'node:worker_threads';
import { AT_FDCWD, RENAME_NOREPLACE, RENAMEAT2 } from './exclusive-rename.js';

// The two numbers that the threads share.
const TAKEN = 0;
const UNCLAIMED = 1;

const WORKER_CODE = `
  const { parentPort, workerData: { bundle, state } } = require('node:worker_threads');
  const koffi = require('node:module').createRequire(bundle)('koffi');
  const rename = koffi.load(null).func('${RENAMEAT2}');
  const bytesOf = (character) => Buffer.from(character, character.isWellFormed() ? 'utf8' : 'latin1');
  const forSystem = (path) => (path.isWellFormed() ? path : Buffer.concat([...path, '\\0'].map(bytesOf)));
  parentPort.on('message', (list) => {
    if (list === undefined) {
      parentPort.postMessage('ended');
      return parentPort.close();
    }
    const paths = Atomics.load(state, ${UNCLAIMED}) > 0 ? list.split('\\0') : [];
    for (let at = 0; at + 1 < paths.length && Atomics.sub(state, ${UNCLAIMED}, 1) > 0; at += 2) {
      const from = forSystem(paths[at]);
      const to = forSystem(paths[at + 1]);
      if (rename(${AT_FDCWD}, from, ${AT_FDCWD}, to, ${RENAME_NOREPLACE}) === 0) Atomics.add(state, ${TAKEN}, 1);
      else Atomics.store(state, ${UNCLAIMED}, 0);
    }
  });`;

/** Makes no-replace renames in order on a second thread. It stops at the first that fails, and reports no errors. */
export class RenameThread {
  private readonly state = new Int32Array(new SharedArrayBuffer(8));
  private readonly worker: Worker;
  private readonly ended: Promise<unknown>;

  constructor() {
    this.worker = new (process.getBuiltinModule('node:worker_threads').Worker)(WORKER_CODE, {
      eval: true,
      workerData: { bundle: import.meta.filename, state: this.state },
      // It keeps nothing, so a larger young generation would only cost page faults.
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    });
    this.worker.on('error', () => {});
    this.ended = new Promise((resolve) => this.worker.on('message', resolve).on('exit', resolve));
  }

  /** How many renames it has yet to start. */
  get unclaimed(): number {
    return Math.max(0, Atomics.load(this.state, UNCLAIMED));
  }

  /** Says how many renames will be added. Call it once, before `add`. */
  expect(count: number): void {
    Atomics.store(this.state, UNCLAIMED, count);
  }

  /** The old and the new path of each rename, each ending in a NUL. One string is sent far faster than an array. */
  add(list: string): void {
    this.worker.postMessage(list);
  }

  /** Takes this many from the end of its list, unless it has started on them. Returns whether it did. */
  takeBack(count: number): boolean {
    for (let left = this.unclaimed; left >= count; left = this.unclaimed)
      if (Atomics.compareExchange(this.state, UNCLAIMED, left, left - count) === left) return true;
    return false;
  }

  /** Waits for the rename that is under way, and returns how many have been made. */
  async stop(): Promise<number> {
    Atomics.store(this.state, UNCLAIMED, 0);
    this.worker.postMessage(undefined);
    await this.ended;
    return Atomics.load(this.state, TAKEN);
  }
}
