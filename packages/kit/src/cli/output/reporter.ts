import { escapeUnprintable, STDERR, toBytes, tryTo, type NpathsError } from '@npaths/core/internal';
import { formatChanges, type Change } from '../moves/changes.js';
import { Progress } from './progress.js';
import { columnsOf, isTerminal, writeToStream } from './terminal.js';

const BAR_DELAY_MS = 1000;
const BAR_INTERVAL_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Everything that goes to stderr. */
export class Reporter {
  isQuiet = false;
  isVerbose = false;
  showsProgress = true;
  /** Advice that is worked out only if the input is refused. */
  explainRefusal: ((error: NpathsError) => string | undefined) | undefined;
  private nextBarAt = Date.now() + BAR_DELAY_MS;
  private isBarShown = false;
  private readonly bar = new Progress();

  constructor(private readonly commandName: string) {}

  error(message: string): void {
    this.clearProgress();
    // Names are quoted where they enter a message. This also covers what a library or another program said.
    this.write(`${this.commandName}: ${message.split('\n').map(escapeUnprintable).join('\n')}\n`);
  }

  note(message: string): void {
    if (!this.isQuiet) this.error(message);
  }

  /** The closing line of a run, shown only on a terminal or with `-v`. */
  summary(message: string): void {
    if (this.isVerbose || isTerminal(STDERR)) this.note(message);
  }

  changes(changes: readonly Change[]): void {
    if (this.isQuiet) return;
    this.clearProgress();
    for (const text of formatChanges(changes, STDERR)) this.write(`${text}\n`);
  }

  progress(done: number, total: number, unit?: 'bytes'): void {
    if (this.isQuiet || !this.showsProgress) return;
    const now = Date.now();
    this.bar.update(done, total, unit, now);
    if (now < this.nextBarAt || !isTerminal(STDERR) || process.env.TERM === 'dumb') return;
    this.nextBarAt = now + BAR_INTERVAL_MS;
    this.isBarShown = true;
    // A line that fills the last column would wrap, and could not be cleared.
    const columns = columnsOf(STDERR) - this.commandName.length - 2;
    this.write(`${CLEAR_LINE}${this.commandName} ${this.bar.line(columns)}`);
  }

  clearProgress(): void {
    if (this.isBarShown) this.write(CLEAR_LINE);
    this.isBarShown = false;
  }

  private write(text: string): void {
    tryTo(() => writeToStream(STDERR, toBytes(text)));
  }
}
