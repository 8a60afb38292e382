/** How a long piece of work reports progress and warnings, and learns that the user wants it to stop. */
export interface Watcher {
  /** Reports progress and lets signals in. Rejects once the user has asked to stop. */
  tick(done: number, total: number, unit?: 'bytes'): Promise<void>;
  /** Like `tick`, but never skips the look for signals: the last chance to stop before work becomes final. */
  confirm(): Promise<void>;
  /** Waits for something slow, but no longer than until the user asks to stop. */
  race<T>(pending: Promise<T>): Promise<T>;
  /** Runs work that must be tidied up: Ctrl-C makes the calls above reject, instead of ending the process. */
  guard<T>(work: () => Promise<T>): Promise<T>;
  /** Tells of something that was done as it should be. */
  warn(message: string): void;
  /** Tells that the work, which goes on to its end, will not be all that was asked for. */
  fail(message: string): void;
}

/** For library callers, who handle signals themselves. */
export const unwatched: Watcher = {
  tick: () => Promise.resolve(),
  confirm: () => Promise.resolve(),
  race: (pending) => pending,
  guard: (work) => work(),
  warn: (message) => process.emitWarning(message),
  fail: (message) => process.emitWarning(message),
};

/** For work that must not be cut short, such as a rollback. Warnings still reach the user. */
export function uninterruptible(watcher: Watcher): Watcher {
  return { ...unwatched, warn: (message) => watcher.warn(message), fail: (message) => watcher.fail(message) };
}
