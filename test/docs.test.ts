import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, Sandbox } from '#support/sandbox';
import { isLinux } from '#support/system';

const packages = readdirSync(join(ROOT, 'packages'));
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
  ...packages.map((name) => `packages/${name}/README.md`),
];
const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');

/** Each console block runs in an empty folder. `$ ` starts a command, `> ` continues it, and the rest is its output. */
function examplesIn(page: string) {
  const text = read(page);
  return [...text.matchAll(/^```console\n(.*?)^```/gms)].map(({ 1: block, index }) => ({
    title: text
      .slice(0, index)
      .match(/^#+ .*/gm)
      ?.at(-1),
    script: block
      .match(/^[$>] .*/gm)
      .map((line) => line.slice(2))
      .join('\n'),
    output: block.replace(/^[$>] .*\n/gm, ''),
  }));
}

describe.for(pages)('%s', (page) => {
  // Examples use GNU's tools.
  test.runIf(isLinux).for(examplesIn(page))('$title', async ({ script, output }) => {
    const { stdout } = await new Sandbox().run(`set +e; exec 2>&1\n${script}`, { env: { LC_ALL: 'C.UTF-8' } });
    expect(stdout).toBe(output);
  });

  test('its links lead somewhere', () => {
    const targets = [...read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) =>
      join(ROOT, dirname(page), target),
    );
    expect(targets.filter((target) => !existsSync(target))).toEqual([]);
  });
});

test.for(packages.filter((name) => name !== 'core'))('the docs of %s name every option', async (command) => {
  const manual = read(`docs/${command}.md`) + read('docs/lists.md') + read('docs/templates.md');
  const options = (await new Sandbox().ok(`${command} --help`)).match(/(?<=^ +(?:-\w, )?)--[a-z-]+/gm);
  expect(options.filter((option) => !new RegExp(`${option}(?![a-z-])`).test(manual))).toEqual([]);
});

test("the library's example runs against the built package", async () => {
  const [, code, output] = /```js\n(.*?)```.*?```text\n(.*?)```/s.exec(read('packages/core/README.md'));
  const box = new Sandbox({ 'example.mjs': code, 'node_modules/@npaths/core': `->${join(ROOT, 'packages/core')}` });
  expect(await box.ok('node example.mjs')).toBe(output);
});

test('the demo runs', async () => {
  expect(await new Sandbox().ok(`sh '${ROOT}/scripts/demo.sh'`)).toContain('all holds 12 lines');
});
