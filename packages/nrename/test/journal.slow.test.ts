import { readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { files, readTree, Sandbox, writeTree } from '#support/sandbox';
import { hasTerminal, onTerminal, withFault } from '#support/system';

const history = async (box: Sandbox) =>
  (await box.ok('nrename --history --format json'))
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('undo goes back run by run, in this folder only', async () => {
  const box = new Sandbox('a d/x');
  await box.ok('nrename s/a/b/ ./a; nrename --into p/q b; nrename -q s/zz/y/ p; cd d; nrename s/x/y/ x');
  expect(await box.ok('nrename --undo -n')).toBe('p/q/b -> b\n');
  expect(await box.run('nrename --undo')).toMatchObject({
    stdout: 'b\n',
    stderr: expect.stringMatching(/20\d\d-.*: nrename --into p\/q b/),
  });
  expect(await box.ok('nrename --undo')).toBe('./a\n');
  await box.refuses('nrename --undo', /nothing to undo/);
  expect(box.tree()).toEqual(files('a d/y<d/x'));
  expect((await history(box)).map(({ state, moves }) => `${state} ${moves}`)).toEqual([
    'done 1',
    'undone 1',
    'undone 1',
  ]);
});

test('--run picks a run, unless a later one moved the same paths', async () => {
  const box = new Sandbox('a x d/');
  await box.ok('nrename s/a/b/ a; nrename s/x/y/ x; nrename s/b/c/ b; touch b');
  const [third, second, first] = await history(box);
  await box.refuses(`nrename --undo --run ${first.id}`, new RegExp(`later run ${third.id}`));
  expect(await box.ok(`cd d; nrename --undo --run ${second.id}`)).toBe(`${box.dir}/x\n`);
  await box.refuses(`nrename --undo --run ${second.id}`, /already undone/);
  await box.refuses('nrename --undo --run ../x', /no run/);
});

test('undo is checked whole, and remakes a folder that was deleted', async () => {
  const box = new Sandbox('d/a d/b');
  await box.ok('nrename --into e d/*; touch d/b');
  await box.refuses('nrename --undo', /d\/b: already exists/);
  await box.ok('rm -r d; mv e/a away');
  await box.refuses('nrename --undo', /e\/a: does not exist/);
  await box.ok('mv away e/a; nrename --undo');
  expect(box.tree()).toEqual(files('d/a d/b'));
});

test('undo keeps a new folder that holds something else, and gives a pruned one its mode', async () => {
  const box = new Sandbox('d/a');
  await box.ok('chmod 750 d; nrename --prune-dirs --into e d/a; printf e/x > e/x; nrename --undo');
  expect(box.tree()).toEqual(files('d/a e/x'));
  expect(statSync(`${box.dir}/d`).mode & 0o777).toBe(0o750);
});

test('a run that moves the folder it is in can be undone from there', async () => {
  const box = new Sandbox('d/d1');
  await box.ok('cd d; nrename s/d/e/ ../d d1; nrename --undo');
  expect(box.tree()).toEqual(files('d/d1'));
});

test('the journal is private, and without it the error names --no-journal', async () => {
  const box = new Sandbox('a');
  await box.ok('nrename s/a/b/ a', { env: { XDG_STATE_HOME: undefined } });
  expect(await box.ok('find ~/.local/state/npaths -perm -004 -o -perm -040')).toBe('');
  const blocked = { env: { XDG_STATE_HOME: `${box.dir}/b` } };
  await box.refuses('nrename s/b/c/ b', /--no-journal/, blocked);
  expect(await box.ok('nrename --no-journal s/b/c/ b', blocked)).toBe('c\n');
});

test('it keeps 30 days from the last change, the last 100 runs, and every unfinished one', async () => {
  const box = new Sandbox('a other/x1 other/x2');
  await box.run('nrename s/x/y/ other/*', withFault({ before: 'rename other/x2', action: 'SIGKILL' }));
  const seed = (count: number, daysAgo: number) => {
    const date = new Date(Date.now() - daysAgo * 86_400_000);
    const runs = Array.from({ length: count }, (_, index) => [
      `runs/0${1000 - daysAgo}${1000 + index}.done.jsonl`,
      `{"format":1,"date":"2001-01-01"}\n`,
    ]);
    writeTree(`${box.state}/npaths`, { ...Object.fromEntries(runs), latest: '1' });
    for (const [path] of runs) utimesSync(`${box.state}/npaths/${path}`, date, date);
  };
  const counts = () => ['runs', 'open'].map((folder) => readdirSync(`${box.state}/npaths/${folder}`).length);
  seed(120, 31);
  await box.ok('nrename s/a/b/ a');
  expect(counts()).toEqual([101, 1]);
  seed(130, 29);
  await box.ok('nrename s/b/c/ b');
  expect(counts()).toEqual([132, 1]);
});

test('a journal from a later release is refused, not misread', async () => {
  const box = new Sandbox('a');
  writeTree(box.state, { 'npaths/runs/zzz.done.jsonl': '{"format":999}\n' });
  await box.refuses('nrename --undo', /later release/);
});

test('a journal that has lost a line of its plan is refused, not undone in part', async () => {
  const box = new Sandbox(files(Array.from({ length: 2050 }, (_, index) => `a${index}`)));
  await box.ok(`nrename s/a/b/ *; cd ${box.state}/npaths/runs; sed 4d * > $T/cut; cp $T/cut *`);
  await box.refuses('nrename --undo', /journal is damaged/);
});

test.runIf(hasTerminal)("on a terminal, the history is this folder's, newest last", async () => {
  const box = new Sandbox('a d/x');
  await box.ok('nrename s/a/b/ a; nrename s/b/c/ b; cd d; nrename s/x/y/ x');
  expect(await box.ok(onTerminal('nrename --history'))).toMatch(/s\/a\/b.*s\/b\/c[^y]*1 run in other folders.*\| cat/s);
});

describe('runs at once', () => {
  const names = Array.from({ length: 300 }, (_, index) => `f${index + 1}`);

  test('on different files of one folder all go ahead', async () => {
    const box = new Sandbox(files(names));
    await box.ok('ls | xargs -n 50 -P 6 nrename s/f/g/');
    expect(box.tree()).toEqual(files(names.map((name) => `${name.replace('f', 'g')}<${name}`)));
    await box.ok('for run in 1 2 3 4 5 6; do nrename --undo; done');
    expect(box.tree()).toEqual(files(names));
  });

  test('on the same files, one goes ahead and nothing is lost', async () => {
    for (let round = 0; round < 5; round++) {
      const box = new Sandbox(files(names));
      await box.ok('ls > $T/list; for run in 1 2 3; do nrename --shift 1 < $T/list & done; wait');
      expect(box.tree()).toEqual(files(names.map((name, index) => `f${index + 2}<${name}`)));
      await box.ok('nrename --undo');
      expect(box.tree()).toEqual(files(names));
    }
  });

  test('a run that is at work is waited for, and is not taken for a dead one', async () => {
    const box = new Sandbox('a1 a2 c');
    const meanwhile =
      'sh:nrename --undo 2> $T/undo; (nrename s/c/d/ c; touch $T/ended) > /dev/null 2>&1 & sleep 0.7; test -e c';
    await box.ok(
      'nrename s/a/b/ a*; until test -e $T/ended; do sleep 0.05; done',
      withFault({ before: 'rename a2', action: meanwhile }),
    );
    expect(readTree(box.scratch).undo).toMatch(/still at work/);
    expect(box.tree()).toEqual(files('b1<a1 b2<a2 d<c'));
  });
});

// The samples are never edited: they are what released versions wrote, in the folder /sample.
describe.for(readdirSync(join(import.meta.dirname, 'journals')))('a journal of %s', (version) => {
  const before = files('a b caf\udce9 old/f taken occupant');
  const after = files('b<a a<b th\udce9<caf\udce9 new/f<old/f occupant<taken occupant~<occupant');
  const install = (tree, sample: string, path: string) => {
    const box = new Sandbox(tree);
    const text = readFileSync(join(import.meta.dirname, 'journals', version, sample), 'utf8');
    writeTree(`${box.state}/npaths`, {
      [path.replace('ID', JSON.parse(text.split('\n')[0]).id)]: text.replaceAll('"/sample', `"${box.dir}`),
    });
    return box;
  };

  test('is listed and undone', async () => {
    const box = install(after, 'done.jsonl', 'runs/ID.done.jsonl');
    expect(await history(box)).toMatchObject([{ state: 'done', moves: 6, folder: box.dir }]);
    expect(await box.ok('nrename --undo')).toBe('occupant\na\nb\ncaf\udce9\nold/f\ntaken\n');
    expect(box.tree()).toEqual(before);
  });

  test('is resumed', async () => {
    const parked = /"(\.npaths-[\w-]+-0)"/.exec(
      readFileSync(join(import.meta.dirname, 'journals', version, 'killed.jsonl'), 'utf8'),
    )[1];
    const { a, ...rest } = before;
    const box = install({ ...rest, [parked]: a, 'new/': '' }, 'killed.jsonl', 'open/ID.none.jsonl');
    // From format 3 on, a resume notices that these are not the very files of the sample.
    await box.ok(`nrename --resume ${version >= 'format-3' ? '--here --run $(nrename --history | cut -f1)' : ''}`);
    expect(box.tree()).toEqual(after);
  });
});

test('a journal of format-2 with copies is undone', async () => {
  const box = new Sandbox('a old/f new/a<a new/f<old/f');
  await box.ok('touch -d @1700000000 new/*');
  const text = readFileSync(join(import.meta.dirname, 'journals/format-2/copied.jsonl'), 'utf8');
  writeTree(box.state, { 'npaths/runs/0mxwdtvvjf10.done.jsonl': text.replaceAll('"/sample', `"${box.dir}`) });
  await box.ok('nrename --undo');
  expect(box.tree()).toEqual(files('a old/f'));
});

test('a journal of format-3 with copies is resumed, with the sources that it knows', async () => {
  const box = new Sandbox('a old/f new/a<a');
  const text = readFileSync(join(import.meta.dirname, 'journals/format-3/copying.jsonl'), 'utf8');
  writeTree(box.state, { 'npaths/open/0my1ic9ndhqu.none.jsonl': text.replaceAll('"/sample', `"${box.dir}`) });
  await box.refuses('nrename --resume', /old\/f: is not the file/);
  await box.ok('touch -d @1700000000 old/f; nrename --resume');
  expect(box.tree()).toEqual(files('a old/f new/a<a new/f<old/f'));
});

test('a journal of format-2 with spellings is undone', async () => {
  const box = new Sandbox('a2 d/caf\udce92');
  const text = readFileSync(join(import.meta.dirname, 'journals/format-2/spelled.jsonl'), 'utf8');
  writeTree(box.state, {
    [`npaths/runs/${/"id":"(\w+)"/.exec(text)[1]}.done.jsonl`]: text.replaceAll('"/sample', `"${box.dir}`),
  });
  expect(await box.ok('nrename --undo')).toBe('./a\nd/caf\udce9\n');
  expect(box.tree()).toEqual(files('a<a2 d/caf\udce9<d/caf\udce92'));
});

test('an undo prints each path as it was spelled, even if one folder has two spellings', async () => {
  const box = new Sandbox('d/a1 d/a2');
  expect(await box.ok('nrename s/a/b/ ./d/a1 d/a2 > /dev/null; nrename --undo')).toBe('./d/a1\nd/a2\n');
});

test('a journal of format-4 with a pruned folder and a new text for a link is undone', async () => {
  const box = new Sandbox({ f: 'f', 'new/e/link': '->../../f' });
  const text = readFileSync(join(import.meta.dirname, 'journals/format-4/relinked.jsonl'), 'utf8');
  writeTree(box.state, {
    [`npaths/runs/${/"id":"(\w+)"/.exec(text)[1]}.done.jsonl`]: text.replaceAll('"/sample', `"${box.dir}`),
  });
  expect(await box.ok('nrename -q --undo; stat -c "%a %Y" e')).toBe('e/link\n700 1700000000\n');
  expect(box.tree()).toEqual({ f: 'f', 'e/link': '->../f' });
});
