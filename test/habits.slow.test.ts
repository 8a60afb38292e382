import { expect, test } from 'vitest';
import { parseArguments } from '@npaths/kit/cli';
import { files, Sandbox } from '#support/sandbox';
import { has } from '#support/system';
import { COMMANDS } from '../scripts/workspaces';

const shownLine = (stderr: string) => /^ {4}(n.*)$/m.exec(stderr)[1];

test.for([
  ['nrename .txt .md *.txt', 'a.txt btxt.txt', 'a.md<a.txt btxt.md<btxt.txt'],
  [`nrename '(1)' '$&{n}' a*`, 'a(1)', 'a$&{n}<a(1)'],
  ['nrename -R --exclude keep old new .', 'd/old1 keep/old2', 'd/new1<d/old1 keep/old2'],
  ['nrename -R . s/a/b/', 'd/a', 'd/b<d/a'],
  ['nrename old new', 'old', 'new<old'],
  [`nrename -- -s.txt 'd/{x}'`, '-s.txt', 'd/{x}<-s.txt'],
  ['nrename s.txt t.txt', 's.txt', 't.txt<s.txt'],
  ['nrename a b d', 'a b d/c', 'd/a<a d/b<b d/c'],
  ['nrename *.txt *.md', 'a.txt b.txt', 'a.md<a.txt b.md<b.txt'],
  [`nrename '*.jpeg' '#1.jpg'`, 'a.jpeg b.png', 'a.jpg<a.jpeg b.png'],
  [`nrename '*-?.x' '#2-#1.x'`, 'ab-c.x', 'c-ab.x<ab-c.x'],
  ['nrename -qr s/a/b/ .', 'd/a', 'd/b<d/a'],
  ['nrename -tout a', 'a', 'out/a<a'],
  ['nsplit -l 10 f out/part_', 'f', 'f out/part_1<f'],
  ['nsplit -dl10 f', 'f', 'f f_1<f'],
  [`nsplit f '/^f/' '{*}'`, 'f', 'f f_1<f'],
  ['ngroup a b --exec cp {} d \\; -q', 'a b d/', 'a b d/a<a d/b<b'],
  ['ngroup a --exec rm {} +', 'a b', 'b'],
])('%s is refused with a line that does the job', async ([script, before, after]) => {
  const box = new Sandbox(before);
  await box.ok(shownLine(await box.refuses(script, /:\n {4}n/)));
  expect(box.tree()).toEqual(files(after));
});

test.for([
  ['nrename -f s/a/b/ a', /unknown option -f; .*--on-conflict backup/],
  ['njoin -t, a', /njoin --delimiter , a/],
  ['ngroup . -maxdepth 2', /ngroup \. --max-depth 2/],
  ['nsplit --undo', /^(?!.*--into).*only nrename/s],
  ['nrename s_a_b_ gone', /does not exist[^\n]*\n$/],
  ['nrename s/a/b a a', /lacks a closing[^\n]*\n$/],
  [`printf 'some text\\nmore\\n' | nsplit -l 1`, /stdin is read as a list.*\n +nsplit -l 1 -\n/],
  [`head -c 70000 /dev/zero | tr '\\0' x | njoin`, /too long.*njoin -\n/s],
  [`printf 'a\\ngone\\n' | njoin`, /gone: does not exist[^\n]*\n$/],
  [`nrename s/a/b/ '*.txt'`, /glob that was quoted/],
  [`echo 'a ' | nrename s/a/b/`, /a exists, but white space/],
  ['ls -l | nrename s/a/b/', /output of ls -l/],
  [`printf '\\033[01;34ma\\033[0m\\n' | nrename s/a/b/`, /colour codes/],
])('%s says what it looks like', async ([script, message]) => {
  await new Sandbox('a').refuses(script as string, message as RegExp);
});

test.runIf(has('git'))("git's quoted names are recognised", async () => {
  const box = new Sandbox('a café');
  await box.ok('git init -q; git add .');
  await box.refuses('git ls-files | nrename s/a/b/', /git ls-files -z/);
});

test('a command that needs no file goes ahead, with a note', async () => {
  expect(await new Sandbox().run(`ngroup '*.txt'`)).toMatchObject({ status: 0, stderr: expect.stringMatching(/glob/) });
});

test.for([`nrename 's/x/y/' '*x'`, `echo '"x\\t"' | nrename s/x/y/`, `ngroup '*x' --exec find {} -exec true {} \\;`])(
  'what only looks like a slip gets no note: %s',
  async (script) => {
    expect(await new Sandbox(files(['*x', '"x\\t"'])).run(script)).toMatchObject({ status: 0, stderr: '' });
  },
);

test.for(COMMANDS)("%s's table has only options that it lacks, and advises only those that it has", async (name) => {
  const { cli } = await import(`../packages/${name}/src/cli.ts`);
  const { habits } = await import(`../packages/${name}/src/habits.ts`);
  const known = Object.values(cli.options).flatMap(Object.keys);
  for (const [spellings, advice, replacement = ''] of habits.options) {
    for (const typed of spellings.split(' '))
      expect(() => parseArguments(cli, [typed], habits.options), typed).toThrow(advice);
    const named = `${advice.replace(/nrename --into/, '')} ${replacement}`.match(/(?<=--)[a-z-]+/g) ?? [];
    expect(known).toEqual(expect.arrayContaining(named));
  }
});
