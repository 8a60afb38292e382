import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BOM, utf16be, utf16le } from '#support/encodings';
import { Sandbox } from '#support/sandbox';
import { isLinux } from '#support/system';

const word = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(''));
const lineEnd = fc.constantFrom('\n', '\r\n');
const rows = (row: fc.Arbitrary<string>, header: string) =>
  fc
    .tuple(fc.array(row, { minLength: 1, maxLength: 12 }), lineEnd, fc.boolean())
    .map(([body, end, isEnded]) => [header, ...body, 'z'].join(end) + (isEnded ? end : ''));
const text = rows(word('a', '#', 'Ċ', 'ਅ', '😀', '"', ' '), 'head');
const cell = fc.oneof(
  word('a', 'é', '∢'),
  word('a', ',', '""', '\n', '\r\n', 'Ċ').map((inside) => `"${inside}"`),
);
const csv = rows(
  fc.tuple(cell, cell).map((cells) => cells.join(',')),
  '"k",v',
);
const tsv = rows(
  fc.tuple(word('a', ' ', 'é'), word('a', '"', ',')).map((cells) => `x${cells.join('\t')}`),
  'k\tv',
);
const withCr = (content: fc.Arbitrary<string>) => content.map((plain) => plain.replace(/\r?\n/g, '\r'));
const saved = (content: fc.Arbitrary<string>) =>
  fc
    .tuple(
      content,
      fc.constantFrom(
        (plain: string) => Buffer.from(plain),
        (plain: string) => Buffer.from(BOM + plain),
        utf16le,
        utf16be,
      ),
    )
    .map(([plain, save]) => save(plain));

/** Many sources for each start of a command, so that the test stays quick. */
const sample = (content: fc.Arbitrary<Buffer>, seed: number) =>
  Object.fromEntries(fc.sample(content, { seed, numRuns: 40 }).map((bytes, index) => [`s${index}`, bytes]));

test.for([
  ['-b 7', '', fc.uint8Array({ minLength: 1, maxLength: 60 }).map((bytes) => Buffer.from(bytes))],
  ['-l 3', '--lines', saved(text)],
  ['-C 40', '--lines', saved(text)],
  ['--parts 3', '--lines', saved(text)],
  [`--at '#'`, '--lines', saved(text)],
  ['-l 2 --header', '--header', saved(text)],
  [`-l 2 --header --to '{stem}_{n}.gz'`, '--header', saved(text)],
  [`--at '^#' -l 2`, '--lines', saved(text)],
  [`--at '#' -C 200`, '--lines', saved(text)],
  [`--at '^[a#]' --parts 3 --header`, '--header', saved(text)],
  ['--record-lines 2 -C 80', '--lines', saved(text.map((plain) => `${plain.trimEnd()}\n`.repeat(2)))],
  ['-C 40', '--lines', saved(withCr(text))],
  ['-l 2 --csv --no-quotes', '--header --no-quotes', saved(tsv)],
  ['-l 2 --csv', '--csv', saved(withCr(csv))],
  ['-l 2 --csv', '--csv', saved(csv)],
  ['-C 80 --csv', '--csv', saved(csv)],
  ['--parts 4 --csv', '--csv', saved(csv)],
] as const)('nsplit %s, then njoin %s, gives the same bytes', async ([split, join, content]) => {
  for (const blockBytes of [1, 7]) {
    const sources = sample(content, blockBytes);
    const box = new Sandbox(sources);
    const script = `nsplit ${split} --into parts s* | njoin ${join} --match '^(s\\d+)' --by '{1}' --to '{key}' --into whole`;
    await box.ok(script, { env: { NPATHS_BLOCK_BYTES: String(blockBytes) } });
    expect(Object.fromEntries(Object.keys(sources).map((name) => [name, box.bytes(`whole/${name}`)]))).toEqual(sources);
  }
});

test('every part of a CSV is whole records, and every record is in one part', async () => {
  const sources = sample(
    csv.map((plain) => Buffer.from(plain.replace(/\r?\n?$/, '\n'))),
    9,
  );
  const box = new Sandbox(sources);
  await box.ok(`nsplit -0 --by-column k --into '{name}.parts' --to '{n}' s*`, { env: { NPATHS_BLOCK_BYTES: '2' } });
  const records = (table: string) =>
    table
      .match(/(?:"[^"]*"|[^"\n])*\n/g)
      .slice(1)
      .filter((record) => !/^,\r?\n/.test(record));
  const tree = box.tree();
  for (const name of Object.keys(sources)) {
    const parts = Object.keys(tree).filter((path) => path.startsWith(`${name}.parts/`));
    expect(parts.flatMap((path) => records(tree[path])).sort()).toEqual(records(tree[name]).sort());
  }
});

test.for([
  [`--at '^#' -l 2`, /(?<=\n)(?=#)/, (index: number) => Math.floor(index / 2)],
  [`--at '^a*#' --parts 3 --round-robin`, /(?<=\n)(?=a*#)/, (index: number) => index % 3],
  ['--parts 2 --round-robin', /(?<=\n)/, (index: number) => index % 2],
] as const)('nsplit %s puts each record in its part', async ([mode, boundary, partOf]) => {
  const sources = sample(
    text.map((plain) => Buffer.from(plain)),
    11,
  );
  const expected: Record<string, string> = {};
  for (const [name, bytes] of Object.entries(sources)) {
    for (const [index, record] of bytes.toString().split(boundary).entries())
      expected[`${name}.${partOf(index)}`] = (expected[`${name}.${partOf(index)}`] ?? '') + record;
  }
  const box = new Sandbox(sources);
  await box.ok(`nsplit ${mode} --start 0 --to '{name}.{n}' s*; rm s? s?[0-9]`, { env: { NPATHS_BLOCK_BYTES: '3' } });
  expect(box.tree()).toEqual(expected);
});

// GNU cuts a line that is longer than -C allows, so these are all shorter.
test.runIf(isLinux).for(['-l 3', '-b 10', '-C 24'])('nsplit %s makes the parts that GNU split makes', async (mode) => {
  const box = new Sandbox(
    sample(
      text.map((plain) => Buffer.from(`${plain.trimEnd()}\n`)),
      10,
    ),
  );
  await box.ok(
    `nsplit ${mode} --start 0 --to '{name}.{n:02}' --into ours s*; mkdir gnu; for file in s*; do split -d ${mode} $file gnu/$file.; done`,
    { env: { NPATHS_BLOCK_BYTES: '5' } },
  );
  expect(await box.run('diff -r ours gnu')).toMatchObject({ status: 0, stdout: '' });
});
