import { padNumber } from '@npaths/kit/numbers';
import type { Sequence } from '../../sequence/sequence.js';

// Cameras write four characters and four digits. Sony's fourth character is a zero.
const CAMERA_NAME = /(?:^|\/)(?:[A-Z_][A-Z_\d]{3}|\*_|img_|dsc[_fn0]|dji_|gopr)\d{4}$/;
const CYCLE = 10_000;
const MAX_STEP_OVER_END = 1000;

export function isCameraSequence({ counter, pattern, values }: Sequence): boolean {
  return counter.unit === 'number' && CAMERA_NAME.test(pattern.head + counter.write(BigInt(values[0] ?? 0)));
}

/** A camera goes on from 9999 to 0001. The numbers after that step get positions above those before it. */
export function withRollover(sequence: Sequence): Sequence {
  const { values, counter } = sequence;
  if (!(values instanceof Float64Array) || values.length < 3 || values.at(-1)! >= CYCLE) return sequence;
  const restart = values.findIndex((value, index) => value - values[index - 1]! > CYCLE / 2);
  const isNearEnd = values[0]! + CYCLE - values.at(-1)! <= MAX_STEP_OVER_END;
  if (restart < 0 || !isNearEnd || !isCameraSequence(sequence)) return sequence;
  const length = values[0] === 0 ? CYCLE : CYCLE - 1;
  const middle = (values[restart - 1]! + values[restart]!) / 2;
  const width = counter.write(1n).length;
  const unrolled = (value: number): number => (value < middle ? value + length : value);
  return {
    ...sequence,
    values: values.map(unrolled).sort(),
    counter: {
      ...counter,
      write: (position) => padNumber(position < CYCLE ? position : position - BigInt(length), width),
      bound: (text) => (/^\d{1,5}$/.test(text) ? BigInt(unrolled(Number(text))) : undefined),
    },
  };
}
