import { columnsOf, paint, type Output } from '@npaths/kit/cli';
import { STDOUT, withCommas, type Path } from '@npaths/core/internal';
import type { Options } from '../cli.js';
import type { Sequence } from '../sequences/sequence.js';
import { missingPositions, sizeOf, type Gap, type Report } from './gaps.js';

const MAX_BAR_CELLS = 72;

export function printReports(reports: readonly Report[], what: NonNullable<Options['print']>, output: Output): void {
  for (const { sequence, gaps, first } of reports) {
    if (what === 'summary' || (what !== 'numbers' && gaps.length > 0))
      output.check(rangePath(sequence, { from: first, to: first }));
  }
  for (const report of reports) {
    if (what === 'summary') printSummary(report, output);
    else if (what === 'ranges') printRanges(report, output);
    else printEach(report, what, output);
  }
}

export function wholeRange({ sequence, first, last }: Report): Path {
  return rangePath(sequence, { from: first, to: last });
}

function printEach(report: Report, what: 'paths' | 'numbers', output: Output): void {
  const { sequence } = report;
  for (const position of missingPositions(report)) {
    if (output.isClosed) return;
    const number = sequence.counter.write(position);
    const path = sequence.pattern.pathAt(position, number);
    output.result(what === 'paths' ? path : number, () => ({ path, number: jsonValue(sequence, position) }));
  }
}

function printRanges({ sequence, gaps, step }: Report, output: Output): void {
  for (const gap of gaps) {
    const path = rangePath(sequence, gap);
    output.result(path, () => ({
      path,
      first: jsonValue(sequence, gap.from),
      last: jsonValue(sequence, gap.to),
      missing: sizeOf(gap, step),
    }));
  }
}

function printSummary(report: Report, output: Output): void {
  const { sequence, first, last, presentCount, missingCount } = report;
  const path = wholeRange(report);
  if (output.format === 'json') {
    return output.json({
      path,
      first: jsonValue(sequence, first),
      last: jsonValue(sequence, last),
      present: presentCount,
      missing: missingCount,
    });
  }
  const count = output.isTerminal ? withCommas : String;
  const line = `${path}: ${count(presentCount)} present, ${count(missingCount)} missing`;
  if (output.format === 'shell') output.word(line);
  else output.line(line, output.isTerminal && first <= last ? `\n  ${drawBar(report)}` : '');
}

/** A cell with even one number missing shows it, however many it stands for. */
function drawBar({ first, last, step, gaps }: Report): string {
  const total = (last - first) / step + 1n;
  const widest = BigInt(Math.max(1, Math.min(MAX_BAR_CELLS, columnsOf(STDOUT) - 4)));
  const cellCount = total < widest ? total : widest;
  const cellOf = (value: bigint): number => Number((((value - first) / step) * cellCount) / total);
  const cells = Array.from({ length: Number(cellCount) }, () => '█');
  for (const { from, to } of gaps) {
    cells.fill('░', cellOf(from), cellOf(to) + 1);
    if (from > first && cellOf(from - step) === cellOf(from)) cells[cellOf(from)] = '▒';
    if (to + step <= last && cellOf(to + step) === cellOf(to)) cells[cellOf(to)] = '▒';
  }
  return cells.join('').replace(/█+|[░▒]+/g, (part) => paint(part.startsWith('█') ? 'green' : 'red', part));
}

export function rangePath({ counter, pattern }: Sequence, { from, to }: Gap): Path {
  const joiner = counter.unit === 'number' && from >= 0n ? '-' : '..';
  return `${pattern.head}[${counter.write(from)}${from === to ? '' : joiner + counter.write(to)}]${pattern.tail}`;
}

/** A camera's positions go on above 9999, so the number is read back from its text. */
function jsonValue({ counter }: Sequence, value: bigint): bigint | number | string {
  if (counter.decimals) return Number(counter.write(value));
  return counter.unit === 'number' ? BigInt(counter.write(value)) : counter.write(value);
}
