import { formatBytes } from '../../numbers/size.js';

const RATE_WINDOW_MS = 5000;
const BAR_CELLS = 40;
const FEWEST_CELLS = 5;
// Kept free, so that the bar does not change its length with each digit.
const BYTES_TEXT_COLUMNS = 50;

/** The line that shows how far a long piece of work is. */
export class Progress {
  private samples: { time: number; done: number }[] = [];
  private total = 0;
  private isBytes = false;

  /** A `total` of 0 means that it is not known, and `done` is then a count of bytes. */
  update(done: number, total: number, unit: 'bytes' | undefined, time: number): void {
    const isNewWork = total !== this.total || done < (this.samples.at(-1)?.done ?? 0);
    if (isNewWork) this.samples = [];
    this.total = total;
    this.isBytes = unit === 'bytes' || total === 0;
    this.samples.push({ time, done });
    // The rate is that of the last seconds, as a card slows down once its cache is full.
    while (this.samples.length > 2 && time - this.samples[1]!.time >= RATE_WINDOW_MS) this.samples.shift();
  }

  /** Such as `[###---] 52%  1.3 GB of 2.5 GB  85.1 MB/s  0:14 left`. */
  line(columns: number): string {
    const { total } = this;
    const [first, last] = [this.samples[0]!, this.samples.at(-1)!];
    const perSecond = ((last.done - first.done) * 1000) / (last.time - first.time);
    const share = Math.min(1, last.done / total);
    const parts = total === 0 ? [] : [`${Math.floor(share * 100)}%`];
    if (this.isBytes) parts.push(formatBytes(last.done) + (total === 0 ? '' : ` of ${formatBytes(total)}`));
    if (this.isBytes && perSecond > 0 && perSecond < Infinity) {
      parts.push(`${formatBytes(perSecond)}/s`);
      if (total > 0) parts.push(`${formatSeconds(Math.max(0, total - last.done) / perSecond)} left`);
    }
    const text = parts.join('  ');
    const cells = Math.min(
      BAR_CELLS,
      columns - '[] '.length - Math.max(text.length, this.isBytes ? BYTES_TEXT_COLUMNS : 4),
    );
    const bar =
      total > 0 && cells >= FEWEST_CELLS ? `[${'#'.repeat(Math.round(share * cells)).padEnd(cells, '-')}] ` : '';
    return (bar + text).slice(0, Math.max(0, columns));
  }
}

function formatSeconds(exact: number): string {
  const seconds = Math.ceil(exact);
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const padded = (count: number): string => String(count).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${padded(minutes)}` : minutes}:${padded(seconds % 60)}`;
}
