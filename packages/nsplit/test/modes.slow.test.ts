import { expect, test } from 'vitest';
import { SAVED_AS } from '#support/encodings';
import { lines, Sandbox } from '#support/sandbox';
import { listOf, MODE_CASES } from './mode-cases';

test.for(MODE_CASES)('%j with %s, overlapped and in blocks of one byte', async ([source, args, parts]) => {
  const box = new Sandbox({ f: source });
  expect(await box.ok(`nsplit f -j 4 ${args}`, { env: { NPATHS_BLOCK_BYTES: '1' } })).toBe(listOf(parts));
  expect(box.tree()).toEqual({ f: source, ...parts });
});

test.for(MODE_CASES.filter((_, index) => index % 3 === 0))('%j with %s as a dry run', async ([source, args, parts]) => {
  const box = new Sandbox({ f: source });
  expect(await box.ok(`nsplit f -n --format lines ${args}`)).toBe(listOf(parts));
  expect(box.tree()).toEqual({ f: source });
});

test.for(Object.entries(SAVED_AS))('a table saved as %s gives the same parts', async ([, save]) => {
  const box = new Sandbox({ f: save('id,city\n1,Oslo\n2,Århus\n3,Oslo\n') });
  expect(await box.ok('nsplit --by-column city f')).toBe(lines('f_Oslo f_Århus'));
  expect(await box.ok(`njoin --csv f_Oslo | tr -cd 0-9`)).toBe('13');
});

test.for([1, 8])('any number of keys works with few open files and -j %i', async (jobs) => {
  const box = new Sandbox();
  await box.ok(
    `{ echo k,v; seq -f %g,a 1500; seq -f %g,b 1500; } > t; ulimit -n 40; nsplit -j ${jobs} --by-column k --into out t`,
    { env: { NPATHS_BLOCK_BYTES: '64' } },
  );
  expect(Object.keys(box.tree())).toHaveLength(1501);
  expect(box.tree()['out/t_1234']).toBe('k,v\n1234,a\n1234,b\n');
});

test('a line that cannot match --at may be of any length', async () => {
  const box = new Sandbox({ f: `>a\n${'A'.repeat(17 * 2 ** 20)}\n>b\nC\n` });
  expect(await box.ok(`nsplit --at '^>' f; cat f_2; cat f_? | cmp - f`)).toBe(lines('f_1 f_2 >b C'));
});
