/** Commands run in `data`. Their stdout goes to `../out`, and their stdin is `../list` if the job makes one. */
export interface Contender {
  readonly name: string;
  readonly command: readonly string[];
  /** The programs that must be installed, if the command is a shell that starts them. */
  readonly needs?: readonly string[];
  /** Shell code that fails if the result is wrong, in place of the job's. */
  readonly check?: string;
}

export interface Job {
  readonly name: string;
  readonly command: readonly string[];
  /** Shell code, or a function that is given the path of `data`. It is run once. */
  readonly setup: string | ((data: string) => void);
  /** Shell code, run before each contender. */
  readonly reset?: string;
  readonly check: string;
  readonly peers?: readonly Contender[];
  readonly target?: Target;
  /** For a job that takes minutes, or of which only the memory counts. */
  readonly runsOnce?: boolean;
  /** Whether the timed commands see `data` through the simulated share. All other steps use it directly. */
  readonly isOnShare?: boolean;
  /** Whether the job gets `../disk`, a folder on a real disk. The journal is then on that disk too. */
  readonly isOnDisk?: boolean;
}

/** Ratios are our time over the first peer's. */
export interface Target {
  readonly ratio?: number;
  readonly megabytes?: number;
}
