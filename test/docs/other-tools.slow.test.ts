import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { files, ROOT, Sandbox } from '#support/sandbox';
import { read, runSteps } from './pages';

const SAMPLES = {
  rename: files(['a b c.txt', 'IMG_7.JPG', 'd.txt.d/e f.txt', 'd.txt.d/.g.txt']),
  mmv: files('a.jpeg b.jpeg.jpeg one-two.txt x-y-z.txt'),
  f2: { 'IMG.1.jpg': readFileSync(join(ROOT, 'packages/nrename/test/media/photo.jpg')) },
  split: { 'app.log': Array.from({ length: 25 }, (_, index) => `line ${index}\n`).join('') },
  csplit: { 'book.md': 'preface\n# One\na\n---\nb\n# Two\n---\nc\n' },
  join: {
    ages: 'cy 3\nal 1\nbo 2\n',
    towns: 'bo Oslo\ndi Rome\nal Lima\n',
    'people.csv': 'id,name\n1,Ada\n2,Bo\n',
    'orders.csv': 'id,item\n1,pen\n1,ink\n',
  },
  fdupes: { a: 'same', b: 'same', 'd/.c': 'same', e: 'other', f: '', g: '' },
  rsync: { 'card/a': '1', 'card/b': '2', 'card/.c': '3', 'backup/a': '1', 'backup/b': 'older' },
};

// f2 is in no package registry that the tests can count on.
const NAMES_AFTER_F2 = {
  'Replace text': ['trip.1.jpg'],
  'Replace plain text, but not in the extension': ['IMG_1.jpg'],
  'Number pairs of files': ['trip_001.jpg'],
  'Sort photos into folders by year': ['2024/IMG.1.jpg'],
};

const sections = [...read('docs/other-tools.md').matchAll(/^## (\w+)\n.*?^```sh\n(.*?)\n```/gms)].map(
  ([, tool, block]) => ({ tool, jobs: block.split('\n\n').map((job) => job.slice('# '.length).split('\n')) }),
);

test('every tool has a section', () => {
  expect(sections.map(({ tool }) => tool)).toEqual(Object.keys(SAMPLES));
});

describe.for(sections)('$tool', ({ tool, jobs }) => {
  test.for(jobs)('%s', async ([title, theirLine, ourLine], { skip }) => {
    const outcomeOf = async (line: string) => {
      const box = new Sandbox(SAMPLES[tool]);
      const output = await runSteps(box, [`set -e; ${line} 2> /dev/null`, 'echo done'], skip);
      expect(output, line).toMatch(/done\n$/);
      return { tree: box.tree(), lines: output.split('\n').slice(0, -2).filter(Boolean).sort() };
    };
    const ours = await outcomeOf(ourLine);
    if (tool === 'f2') return expect(Object.keys(ours.tree)).toEqual(NAMES_AFTER_F2[title]);
    const theirs = await outcomeOf(theirLine);
    expect(ours.tree).toEqual(theirs.tree);
    if (theirs.lines.length > 0) expect(ours.lines).toEqual(theirs.lines);
    else expect(ours.tree).not.toEqual(new Sandbox(SAMPLES[tool]).tree());
  });
});
