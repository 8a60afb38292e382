// Some names tell where their sequence starts or ends: 00003-of-00008, .part2.rar, .7z.002 and _R1.fastq.
import { matchAt } from '@npaths/kit/numbers';
import { TOTAL } from '../counters/choose.js';
import { numberColumn } from '../counters/numbers.js';
import { movedTo, withoutCompression, type ListedName } from '../list/names.js';
import { sequenceOf, type Sequence } from './sequence.js';

const MAX_UNPADDED_TOTAL = 999;
// Model weights count their shards from 1. TensorFlow, Beam and data sets count from 0, and pad to five digits.
const WEIGHTS = /\.(?:safetensors|bin|gguf|ggml|pth?|h5|msgpack|ckpt)$/i;
// In these, \0 stands for the counter.
const READ = /(?:_R\0_001|[._]R?\0)\.f(?:ast)?q(?:\.\w+)?$/;
const FROM_ONE =
  /[._-]part\0+\.(?:rar|rev)$|\.part\0+$|\.(?:7z|zip|rar|tar|t?gz|bz2|xz|zst|iso|img|wim)\.\0{3}$|\.z\0\0$/i;
// Hadoop and Spark always write a part 0.
const FROM_ZERO = /(?:^|\/)part-(?:[mr]-)?\0{5}(?!\0)|\.r\0\0$/i;
const COUNTER_WITH_ENDS = /\d+(?=[-_ .]?of[-_ .]?#[^/]*$|(?:_001)?\.f(?:ast)?q$|\.r(?:ar|ev)$)|(?<=\.z?|\.part)\d+$/i;

/** Adds the ends. A name that tells them is a sequence even if it is alone. */
export function withKnownEnds(sequences: readonly Sequence[], names: readonly ListedName[] = []): Sequence[] {
  const found = new Set(sequences.map(({ pattern }) => keyOf(pattern.head, pattern.tail)));
  const lone = names.flatMap((name) => {
    const { 0: digits = '', index = -1 } = (name.family ? null : COUNTER_WITH_ENDS.exec(name.text)) ?? {};
    if (index < 0 || found.has(keyOf(name.path.slice(0, index), name.path.slice(index + digits.length)))) return [];
    const column = numberColumn([movedTo(name, index)])!;
    return sequenceOf(column.names, column) ?? [];
  });
  const hasPairs = sequences.some((one) => one.values.length === 2 && isRead(one));
  const withEnds = (one: Sequence): Sequence | undefined => {
    const ends = one.counter.unit === 'number' && one.values.length > 0 && endsOf(one, hasPairs);
    return ends ? { ...one, ...ends, step: 1, isRough: false, isGuess: false } : undefined;
  };
  return sequences.map((one) => withEnds(one) ?? one).concat(lone.flatMap((one) => withEnds(one) ?? []));
}

function keyOf(head: string, tail: string): string {
  return `${head}\0${matchAt(TOTAL, tail, 0)?.[1] ?? withoutCompression(tail)}`;
}

function endsOf(sequence: Sequence, hasPairs: boolean): Pick<Sequence, 'first' | 'last'> | undefined {
  const { counter, pattern, values } = sequence;
  const [lowest, highest] = [BigInt(values[0]!), BigInt(values.at(-1)!)];
  // Where some FASTQ files come in pairs, a lone one lacks its mate, whatever its sample is called.
  if (hasPairs && isRead(sequence)) return { first: 1n, last: 2n };
  // A lone .z64 or .r10 is a file type.
  const isType = values.length === 1 && /\.[rz]$/i.test(pattern.head) && lowest > 9n;
  if (FROM_ONE.test(shapeOf(sequence)) && lowest >= 1n && !isType) return { first: 1n };
  if (FROM_ZERO.test(shapeOf(sequence)) && values.length > Math.max(1, Number(lowest))) return { first: 0n };

  const digits = matchAt(TOTAL, pattern.tail, 0)?.[1];
  if (digits === undefined) return undefined;
  const total = BigInt(digits);
  const isAligned = digits.length === counter.write(lowest).length;
  // "Top 10 of 2019" has no total.
  if (highest > total || (!isAligned && (values.length < 2 || total > MAX_UNPADDED_TOTAL))) return undefined;
  const isFromZero = lowest === 0n || (highest < total && digits.length >= 5 && !WEIGHTS.test(pattern.tail));
  return { first: isFromZero ? 0n : 1n, last: isFromZero && highest < total ? total - 1n : total };
}

function isRead(sequence: Sequence): boolean {
  return READ.test(shapeOf(sequence)) && sequence.values[0]! >= 1 && sequence.values.at(-1)! <= 2;
}

function shapeOf({ pattern, counter, values }: Sequence): string {
  return pattern.head + '\0'.repeat(counter.write(BigInt(values[0]!)).length) + pattern.tail;
}
