import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openText, Records } from '@npaths/content';
import { unwatched } from '@npaths/core/internal';
import { compileRegex } from '@npaths/kit/template';
import { MarkerReader } from '../src/records/markers';
import { leadingLiteral, Matcher } from '../src/records/matcher';

const joined = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));

test.for([
  ['^# ', '', '^# '],
  ['^(?<title>Part) \\d', '', '^Part'],
  ['a\\.b/c+d', '', 'a.b/c'],
  ['^ab?', '', '^a'],
  ['^#a', 'i', '^#'],
  ['^(ab)?c', '', undefined],
  ['^(?!a)', '', undefined],
  ['a|b', '', undefined],
])('every match of %s with the flags "%s" starts with %j', ([source, flags, expected]) => {
  const literal = leadingLiteral(compileRegex(source, flags, '--at'));
  expect(literal && `${literal.isAnchored ? '^' : ''}${literal.bytes}`).toBe(expected);
});

test('the markers are the lines that the regex matches, however the blocks fall', async () => {
  const atom = [
    'a',
    'b',
    'A',
    '\\.',
    '.',
    'é',
    'a?',
    'b*',
    'a+',
    'b{0,1}',
    '(a)',
    '(ab)?',
    '(a|b)',
    '(?!a)',
    '[ab]',
    '$',
  ];
  const regex = fc
    .tuple(fc.constantFrom('', '^'), joined(atom, 3), fc.constantFrom('', 'i'))
    .map(([anchor, body, flags]) => compileRegex(anchor + body, flags, '--at'));
  const content = fc
    .tuple(
      fc.array(joined(['a', 'b', 'A', '.'], 4), { maxLength: 150, size: 'max' }),
      fc.constantFrom('\n', '\r\n', 'é\n'),
    )
    .map(([lines, end]) => lines.join(end));
  const blockBytes = fc.constantFrom(1, 5, 1000);
  await fc.assert(
    fc.asyncProperty(regex, content, blockBytes, async (marker, plain, size) => {
      const reader = new MarkerReader(
        await recordsOf(plain, size),
        new Matcher(marker, unwatched),
        leadingLiteral(marker),
      );
      const [blocks, found] = [[], []];
      for (let block = await reader.next(); block; block = await reader.next()) {
        blocks.push(Buffer.from(block.bytes));
        found.push(...block.markers.map(({ start, end }) => block.bytes.toString('utf8', start, end)));
      }
      expect(Buffer.concat(blocks).toString()).toBe(plain);
      expect(found).toEqual((plain.match(/[^\n]*\n|[^\n]+/g) ?? []).filter((line) => marker.test(line.trimEnd())));
    }),
    { seed: 1, numRuns: 250 },
  );
});

test('a regex that is stopped for being slow gives the same matches from its worker', async () => {
  let calls = 0;
  const lines = ['b', 'aa'];
  const slowOnce = (index: number) => {
    if (calls++ === 0) for (;;);
    return lines[index];
  };
  const [[index, match]] = await new Matcher(/(?<run>a+)/, unwatched).match({ length: 2, at: slowOnce });
  expect([index, match.groups.run, calls]).toEqual([1, 'aa', 3]);
});

async function recordsOf(plain: string, blockBytes: number) {
  const blocksOf = (bytes: Buffer, size: number) => {
    let at = 0;
    return { read: async () => (at < bytes.length ? bytes.subarray(at, (at += size)) : undefined), close() {} };
  };
  const bytes = Buffer.from(plain);
  const text = await openText(blocksOf(bytes, bytes.length), 'f', 'nsplit');
  return new Records({ ...text, ...blocksOf(bytes, blockBytes) });
}
