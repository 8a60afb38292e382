// Promises that no combination of options may break. A failure prints its tree and its command line.
import { existsSync, lstatSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { quoteForShell } from '@npaths/core/internal';
import { Random, SEED, sweepsAreWhole } from '#support/sampling';
import { Sandbox } from '#support/sandbox';
import { COMMANDS } from '../../scripts/workspaces';
import { drawOptions, drawTree } from './draw';

const RUNS = Number(process.env.NPATHS_TEST_RUNS ?? (sweepsAreWhole ? 60 : 12));

const USUAL: Record<string, string[][]> = {
  nrename: [
    ['to', 'into', 'expression', 'renumber', 'shift', 'to', 'into'],
    ['into', 'copy', 'on-conflict', 'pair', 'quiet'],
  ],
  njoin: [
    ['output', 'by'],
    ['print', 'quiet'],
  ],
  nsplit: [['lines', 'by-column', 'parts', 'line-bytes']],
  ngroup: [['by', 'by-content', 'against', 'keep', 'batch']],
};
const LISTS = ['find . -type f -print0 | COMMAND', 'COMMAND -R -- *', 'COMMAND -- *.*', 'COMMAND -R .'];

const marksIn = (text: string) => text.match(/<\w+>/g) ?? [];
const isVisible = (path: string) => !/(^|\/)\./.test(path);

test.for(COMMANDS)('%s keeps its promises with any options', async (name) => {
  const { cli } = await import(`../../packages/${name}/src/cli.ts`);
  const box = new Sandbox();
  let doneCount = 0;
  for (let index = 0; index < RUNS || doneCount < RUNS / 3; index++) {
    expect(index, 'nearly all is refused').toBeLessThan(3 * RUNS);
    const random = new Random(`${name} ${SEED} ${index}`);
    box.reset(drawTree(random));
    const words = drawOptions(random, cli, USUAL[name] ?? []);
    if (JSON.stringify(cli.options).includes('"seed"')) words.push('--seed=1');
    const list = random.pick(LISTS);
    const lineWith = (option: string) =>
      list.replace('COMMAND', () => [name, option, ...words.map(quoteForShell)].join(' '));
    if (await check(box, lineWith, name, words)) doneCount++;
  }
});

/** Returns whether the command did its job. */
async function check(box: Sandbox, lineWith: (option: string) => string, name: string, words: string[]) {
  const before = box.tree();
  const holds = (promise: string, value: unknown) =>
    expect(value, `${promise}\n${lineWith('-0')}\nin ${Object.keys(before).map(quoteForShell).join(' ')}\n`);
  const exists = (path: string) => existsSync(join(box.dir, path));

  const dry = await box.run(lineWith('-n --format nul'));
  holds('a dry run changes nothing', box.tree()).toEqual(before);
  const { status, stdout, stderr } = await box.run(lineWith('--format nul'));
  const after = box.tree();
  holds('nothing is a bug', stderr).not.toMatch(/unexpected|is a bug/);

  if (status === 2) {
    holds('a refusal changes nothing', after).toEqual(before);
    holds('a refusal prints nothing', stdout).toBe('');
    for (const [, path, claim] of stderr.matchAll(/^(?:n[a-z-]+:| ) ([\w./-]+): (already exists|does not exist)/gm))
      holds(`its message is true: ${stderr}`, exists(path)).toBe(claim === 'already exists');
    if (name === 'nrename' || name === 'nprefix-random')
      holds(`the dry run refuses too: ${stderr}`, dry.status).toBe(2);
    return false;
  }

  const printsSources = words.includes('--print=sources');
  const printed = stdout.split('\0').filter(Boolean);
  if (printsSources) holds('a dry run names no source for deletion', dry.stdout).toBe('');
  else if (!words.includes('--output=-'))
    holds('the dry run tells what the run does', [dry.status, dry.stdout]).toEqual([status, stdout]);

  const printsPaths = printsSources || !words.some((word) => /^--print=(?!paths|changed)|^--output=-/.test(word));
  for (const path of printsPaths ? printed : []) {
    holds(`${path} exists, unless it is missing from a sequence`, exists(path)).toBe(name !== 'nseq-missing');
    holds('no path looks like an option', path).not.toMatch(/^-/);
  }

  const marksOf = (tree: Record<string, string>, counts: (path: string) => boolean) =>
    Object.keys(tree)
      .filter(counts)
      .flatMap((path) => marksIn(tree[path]));
  holds(
    'no content is lost',
    marksOf(after, () => true),
  ).toEqual(expect.arrayContaining(marksOf(before, () => true)));
  holds('no content is hidden', marksOf(after, isVisible)).toEqual(expect.arrayContaining(marksOf(before, isVisible)));
  const written = marksOf(after, (path) => after[path] !== before[path]);
  for (const path of printsSources ? printed : []) {
    if (!lstatSync(join(box.dir, path)).isFile()) continue;
    holds(`${path} is wholly in the output`, written).toEqual(expect.arrayContaining(marksIn(after[join(path)])));
  }

  if (JSON.stringify(after) !== JSON.stringify(before) && (name === 'nrename' || name === 'nprefix-random')) {
    await box.ok(`${name} --undo`);
    holds('undo restores the tree', box.tree()).toEqual(before);
  }
  return true;
}
