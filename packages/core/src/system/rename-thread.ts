import type { Worker } from 'node:worker_threads';
import type { Path } from '../paths/bytes.js';

const TAKEN = 0;
const MUST_STOP = 1;
const AT_FDCWD = -100;
const RENAME_NOREPLACE = 1;

const WORKER_CODE = `
  const { parentPort, workerData: { bundle, state } } = require('node:worker_threads');
  const koffi = require('node:module').createRequire(bundle)('koffi');
  const rename = koffi.load(null).func('int renameat2(int, const char *, int, const char *, unsigned int)');
  const bytesOf = (path) => Buffer.concat([...(path + '\\0')].map((one) => Buffer.from(one, one.isWellFormed() ? 'utf8' : 'latin1')));
  const forSystem = (path) => (path.isWellFormed() ? path : bytesOf(path));
  parentPort.on('message', (json) => {
    if (json === undefined) return parentPort.close();
    const pieces = JSON.parse(json);
    for (let at = 0; at < pieces.length && Atomics.load(state, ${MUST_STOP}) === 0; at += 4) {
      const from = forSystem(pieces[at] + pieces[at + 1]);
      const to = forSystem(pieces[at + 2] + pieces[at + 3]);
      if (rename(${AT_FDCWD}, from, ${AT_FDCWD}, to, ${RENAME_NOREPLACE}) === 0) Atomics.add(state, ${TAKEN}, 1);
      else Atomics.store(state, ${MUST_STOP}, 1);
    }
  });`;

/** Makes no-replace renames in order on a second thread. It stops at the first that fails, and reports no errors. */
export class RenameThread {
  private readonly state = new Int32Array(new SharedArrayBuffer(8));
  private readonly worker: Worker = new (process.getBuiltinModule('node:worker_threads').Worker)(WORKER_CODE, {
    eval: true,
    workerData: { bundle: import.meta.filename, state: this.state },
    // The default range for code is too much address space under `ulimit -v`.
    resourceLimits: { codeRangeSizeMb: 16 },
  });
  private readonly ended = new Promise((resolve) => this.worker.on('error', () => {}).on('exit', resolve));

  /** Four pieces for each rename: the old folder's prefix, the old name, the new prefix and the new name. */
  add(pieces: readonly Path[]): void {
    // JSON is made several times faster than a structured clone of the array.
    this.worker.postMessage(JSON.stringify(pieces));
  }

  /** Waits for the rename that is under way, and returns how many have been made. */
  async stop(): Promise<number> {
    Atomics.store(this.state, MUST_STOP, 1);
    this.worker.postMessage(undefined);
    await this.ended;
    return Atomics.load(this.state, TAKEN);
  }
}
