import { expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';

const rename = (map: string, args = '') => [`nrename --map - ${args}`, { input: map }] as const;

test.for([
  ['CR line ends', 'old,new\ra,b\n', '', 'b'],
  ['a TSV with no quoting', 'a\t"Best" of\n', '', '"Best" of'],
  ['--no-quotes', 'a\t"b"\n', '--no-quotes', '"b"'],
  ['a space before a quote', 'a, "b, c"\n', '', 'b, c'],
  ['a preamble', 'Made by:,Ada\nOn:,Monday\n\nold,new\na,b\n', '', 'b'],
])('a map with %s', async ([, map, args, name]) => {
  const box = new Sandbox('a');
  await box.ok(...rename(map, args));
  expect(box.tree()).toEqual(files([`${name}<a`]));
});

test('a row that is wider than the header is refused', async () => {
  const [script, options] = rename('old,new\na,b,c\n');
  await new Sandbox('a').refuses(script, /row 2 should have two columns/, options);
});
