import { toBytes } from '../paths/bytes.js';
import { loadCrypto } from './lazy.js';

export const DIGITS_AND_LETTERS: readonly string[] = [...'0123456789abcdefghijklmnopqrstuvwxyz'];

/** Gives a whole number from 0 up to, but not including, `limit`. */
export type Random = (limit: number) => number;

const POOL_BYTES = 4096;
const WORD_VALUES = 2 ** 32;

/** A seed gives the same draws on every system and in every release: SHAKE-256 of the seed and a counter. */
export function createRandom(seed?: string): Random {
  if (seed === undefined) return (limit) => Math.floor(Math.random() * limit);
  let pool: Buffer = Buffer.alloc(0);
  let poolCount = 0;
  let at = 0;
  return (limit) => {
    // Words in the last, partial lap would favour the low numbers.
    const fairValues = WORD_VALUES - (WORD_VALUES % limit);
    for (;;) {
      if (at === pool.length) {
        const input = toBytes(`${poolCount++}:${seed}`);
        pool = loadCrypto().createHash('shake256', { outputLength: POOL_BYTES }).update(input).digest();
        at = 0;
      }
      const word = pool.readUInt32LE(at);
      at += 4;
      if (word < fairValues) return word % limit;
    }
  };
}

export function randomText(length: number, random: Random = createRandom(), alphabet = DIGITS_AND_LETTERS): string {
  let text = '';
  for (let count = 0; count < length; count++) text += alphabet[random(alphabet.length)]!;
  return text;
}
