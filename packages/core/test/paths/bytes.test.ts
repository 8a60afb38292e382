import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Sandbox } from '#support/sandbox';
import { has } from '#support/system';
import { canonical, fromBytes, toBytes } from '../../src/paths/bytes.js';
import { display, quoteForShell } from '../../src/paths/quote.js';

const piece = fc.oneof(
  fc.uint8Array({ min: 1, minLength: 1, maxLength: 3 }).map((bytes) => Buffer.from(bytes)),
  fc
    .constantFrom('é', '😀', '\u{1f480}', '\ufffd', '\u202e', '\x9b', "'", '\\', '!', '=', '~', '\n')
    .map((text) => Buffer.from(text)),
  fc.constant(Buffer.from('edb080', 'hex')),
);
const anyName = fc.array(piece).map((pieces) => Buffer.concat(pieces));

test('any bytes survive as a path, and valid text is itself', () => {
  fc.assert(
    fc.property(anyName, (bytes) => toBytes(fromBytes(bytes)).equals(bytes)),
    { seed: 1, numRuns: 2000 },
  );
  expect(fromBytes(Buffer.concat([Buffer.from('é😀'), Buffer.of(0xe9)]))).toBe('é😀\udce9');
});

test('raw bytes that meet become their character', () => {
  expect(canonical('\udcc3\udca9')).toBe('é');
});

test.for(['bash', 'zsh'].flatMap((shell) => ['C', 'C.UTF-8'].map((locale) => [shell, locale])))(
  '%s in the locale %s reads any quoted bytes back',
  async ([shell, locale], { skip }) => {
    if (!has(shell)) skip();
    const names = fc.sample(anyName, { seed: 2, numRuns: 1500 }).map(fromBytes);
    for (const quote of [quoteForShell, display]) {
      const box = new Sandbox({ script: `printf '%s\\0' ${names.map(quote).join(' ')}` });
      expect((await box.ok(`${shell} script`, { env: { LC_ALL: locale } })).split('\0').slice(0, -1)).toEqual(names);
      expect(names.map(quote).join('')).not.toMatch(/[\0-\x1f\x7f-\x9f\u202e\p{Cs}]/u);
    }
  },
);
