import { NpathsError, platform, type Watcher } from '@npaths/core/internal';
import type { Reporter } from '../output/reporter.js';

const LOOK_INTERVAL_MS = 20;

/** Turns a signal into an error at the next safe point, so that the work can be taken back. */
export class SignalWatcher implements Watcher {
  signal: NodeJS.Signals | undefined;
  hasFailed = false;
  private nextLookAt = 0;
  private readonly waiting = new Set<(error: Error) => void>();
  private readonly signals: NodeJS.Signals[] = [...platform.stopSignals];

  constructor(private readonly reporter: Reporter) {
    if (platform.ignoresHangup()) process.on('SIGHUP', () => {});
    else this.signals.push('SIGHUP');
  }

  async guard<T>(work: () => Promise<T>): Promise<T> {
    const onSignal = (signal: NodeJS.Signals): void => {
      this.signal ??= signal;
      for (const reject of this.waiting) reject(interrupted());
    };
    for (const signal of this.signals) process.on(signal, onSignal);
    try {
      return await work();
    } catch (error) {
      // Ctrl-C also kills a child process, and its failure can arrive before the signal does.
      await letSignalsIn();
      throw error;
    } finally {
      for (const signal of this.signals) process.off(signal, onSignal);
      this.reporter.clearProgress();
    }
  }

  async tick(done: number, total: number, unit?: 'bytes'): Promise<void> {
    if (Date.now() < this.nextLookAt) return;
    this.reporter.progress(done, total, unit);
    await this.confirm();
    this.nextLookAt = Date.now() + LOOK_INTERVAL_MS;
  }

  async confirm(): Promise<void> {
    await letSignalsIn();
    if (this.signal) throw interrupted();
  }

  race<T>(pending: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.signal) reject(interrupted());
      this.waiting.add(reject);
      void pending.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }

  fail(message: string): void {
    this.hasFailed = true;
    this.reporter.error(message);
  }

  warn(message: string): void {
    this.reporter.note(message);
  }
}

/** Signals are delivered while the event loop polls, and only the second turn is sure to have done so. */
function letSignalsIn(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

function interrupted(): NpathsError {
  return new NpathsError('interrupted', { code: 'NPATHS_INTERRUPTED' });
}
