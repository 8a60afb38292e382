import { withCommas } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import type { Sequence } from '../../sequence/sequence.js';

/** The total in `00003-of-00008`, when matched where the counter ends. */
export const TOTAL = /[-_ .]?of[-_ .]?(\d+)/iy;

const MAX_UNPADDED_TOTAL = 999;
// Model weights count their shards from 1. TensorFlow, Beam and data sets count from 0, and pad to five digits.
const WEIGHTS = /\.(?:safetensors|bin|gguf|ggml|pth?|h5|msgpack|ckpt)$/i;
const ARCHIVE = /\.(?:7z|zip|rar|tar|t?gz|bz2|xz|zst|iso|img|wim)\.$/i;

/** Some names tell where their sequence starts or ends: `00003-of-00008`, `.part2.rar`, `.7z.002`. */
export function withKnownEnds(sequence: Sequence): Sequence {
  const { counter, pattern, values } = sequence;
  if (counter.unit !== 'number' || values.length === 0) return sequence;
  const first = firstVolume(sequence);
  if (first !== undefined && values[0]! >= first) return { ...sequence, expected: { ...sequence.expected, first } };

  TOTAL.lastIndex = 0;
  const digits = TOTAL.exec(pattern.tail)?.[1];
  if (digits === undefined) return sequence;
  const total = BigInt(digits);
  const [lowest, highest] = [BigInt(values[0]!), BigInt(values.at(-1)!)];
  const isAligned = digits.length === counter.write(lowest).length;
  // "Top 10 of 2019" has no total.
  if (highest > total || (!isAligned && (values.length < 2 || total > MAX_UNPADDED_TOTAL))) return sequence;
  const isKnown = lowest === 0n || highest === total;
  const isFromZero = isKnown ? lowest === 0n : digits.length >= 5 && !WEIGHTS.test(pattern.tail);
  const last = isFromZero && highest < total ? total - 1n : total;
  const doubt = `took the ${withCommas(total)} parts to be counted from ${isFromZero ? 0 : 1}; --first and --last say otherwise`;
  return {
    ...sequence,
    expected: { first: isFromZero ? 0n : 1n, last, stride: 1, doubt: isKnown ? undefined : doubt },
  };
}

/** Whether a digit between these texts says which read of a pair a FASTQ file holds. */
export function isReadNumber(head: string, tail: string): boolean {
  return /^(?:_001)?\.f(?:ast)?q(?:\.\w+)?$/.test(tail) && (tail.startsWith('_') ? /_R$/ : /[._]R?$/).test(head);
}

/** Where some FASTQ files come in pairs, a lone one lacks its mate, whatever its sample is called. */
export function withMates(sequences: readonly Sequence[]): Sequence[] {
  const isRead = ({ pattern, counter, values }: Sequence): boolean =>
    isReadNumber(pattern.head, pattern.tail) && counter.write(1n) === '1' && values[0]! >= 1 && values.at(-1)! <= 2;
  const hasPairs = sequences.some((one) => one.values.length === 2 && isRead(one));
  return sequences.map((one) =>
    hasPairs && one.values.length === 1 && isRead(one) ? { ...one, expected: { first: 1n, last: 2n } } : one,
  );
}

/** Seasons start at episode 1 if most others do, though each has a folder of its own. */
export function withFirstEpisodes(sequences: readonly Sequence[]): Sequence[] {
  const showOf = (one: Sequence): unknown =>
    /(?<![a-z])s\d+[ ._]?e$|\dx$/i.test(one.pattern.head) && one.values.length > 0
      ? one.pattern.head.replace(/\d+/g, '')
      : one;
  return [...groupBy(sequences, showOf).values()].flatMap((seasons) => {
    const fromOne = seasons.filter(({ values }) => values[0] === 1);
    // Some shows count their episodes on through the seasons.
    const isLate = ({ values }: Sequence): boolean => values[0]! > 1 && values[0]! <= fromOne[0]!.values.at(-1)!;
    if (fromOne.length * 2 < seasons.length) return seasons;
    return seasons.map((one) => (isLate(one) ? { ...one, expected: { ...one.expected, first: 1n } } : one));
  });
}

function firstVolume({ counter, pattern: { head, tail }, values }: Sequence): bigint | undefined {
  const width = counter.write(1n).length;
  if (/[._-]part$/i.test(head) && /^\.(?:rar|rev)$/i.test(tail)) return 1n;
  // Hadoop and Spark always write a part 0.
  if (/(?:^|\/)part-(?:[mr]-)?$/.test(head) && width === 5 && values.length > values[0]!) return 0n;
  if (tail !== '' || width < 2) return undefined;
  if (ARCHIVE.test(head) && width === 3) return 1n;
  if (/\.z$/i.test(head)) return 1n;
  return /\.r$/i.test(head) && width === 2 && values.length > 1 ? 0n : undefined;
}
