import type { Options } from '../cli.js';
import type { RecordStream } from '../records/stream.js';
import type { Body } from './body.js';
import { splitLines } from './lines.js';
import { splitInTurn } from './round-robin.js';
import { splitEvenly, splitUpToSize } from './size.js';

const DEFAULT_LINES = 1000;

/** `-l`, `-C` or `--parts`, whatever a record is. */
export function splitByAmount(body: Body, records: RecordStream, options: Options): Promise<void> {
  const { parts: count, 'line-bytes': maxBytes, lines = DEFAULT_LINES } = options;
  if (maxBytes !== undefined) return splitUpToSize(body, records, maxBytes);
  if (count === undefined) return splitLines(body, records, lines);
  return options['round-robin'] ? splitInTurn(body, records, count) : splitEvenly(body, records, count);
}
