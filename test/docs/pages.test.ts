import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { Sandbox } from '#support/sandbox';
import { memoryJobs, speedJobs } from '../../scripts/bench/jobs/index';
import { examplesIn, headingsIn, withoutCodeBlocks } from '../../scripts/examples';
import { COMMANDS, ROOT } from '../../scripts/workspaces';
import { helpExamplesPage, MANUAL, PAGES, read } from './pages';

const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

const onOneLine = (code: string) => code.replaceAll('\\\n', ' ').replace(/\s+/g, ' ').trim();

test.for(PAGES)('the links and pictures in %s lead somewhere', (page) => {
  const links = withoutCodeBlocks(read(page)).match(/(?<=\]\()(?!https?:)[^)]+(?=\))/g) ?? [];
  const broken = links.filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path === '' ? page : join(dirname(page), path);
    if (!existsSync(join(ROOT, target))) return true;
    return anchor !== undefined && !headingsIn(read(target)).map(anchorOf).includes(anchor);
  });
  expect(broken).toEqual([]);
});

test.for(COMMANDS)('the docs cover the help of %s', async (command) => {
  const help = await new Sandbox().ok(`${command} --help`);
  expect(MANUAL).toContain(`docs/${command}.md`);

  const manual = MANUAL.map(read).join('\n');
  const options = help.match(/(?<=^ +(?:-\w, )?)--[a-z-]+/gm);
  const undocumented = options.filter((option) => !new RegExp(`${option}(?![a-z-])`).test(manual));
  expect.soft(undocumented, 'options that no page in docs/ names').toEqual([]);

  const section = /^Examples:\n(.*?)\n\n(?! )/ms.exec(help)[1];
  const examples = section
    .split(/^ *#.*/m)
    .map(onOneLine)
    .filter(Boolean);
  const page = helpExamplesPage(command);
  const tried = examplesIn(page).flatMap(({ steps, output }) => (output === '' ? [] : steps.map(onOneLine)));
  const untried = examples.filter((example) => !tried.includes(example));
  expect(examples).not.toEqual([]);
  expect(untried, `examples that ${page} does not run, with sample files and output`).toEqual([]);
});

test('the page of figures has one row for each job of the benchmark, and no other', () => {
  const rows = read('docs/performance.md').match(/(?<=^\| )(?!Job )[^|]+(?= \|)/gm);
  expect(rows.sort()).toEqual([...speedJobs(1), ...memoryJobs(1)].map(({ name }) => name).sort());
});
