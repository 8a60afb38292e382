import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { files, HOSTILE_NAMES, lines, nulList, Sandbox } from '#support/sandbox';
import { asOrdinaryUser, withFault } from '#support/system';

test.for([
  ['', 'k2_a k2_b k9_a k10_a k10_b k10_c'],
  ['--min 2 --max 2', 'k2_a k2_b'],
  ['--min 2 --max 2 --invert --print keys', 'k9 k10'],
  ['--skip 1 --print counts', '1\tk2 2\tk10'],
  ['--reverse --skip 1', 'k2_a k10_b k10_a'],
  ['--skip-size 10', 'k10_c'],
  ['--skip-size 0', 'k2_b k10_b k10_c'],
  ['--max 1 --format json', '{"key":"k9","paths":["k9_a"]}'],
])('ngroup --by {f1} %s', async ([args, stdout]) => {
  expect(await new Sandbox('k2_a k2_b k9_a k10_a k10_b k10_c').ok(`ngroup --by '{f1}' ${args} *`)).toBe(lines(stdout));
});

describe('--by-content', () => {
  test('groups are exactly the files with equal bytes, however alike the others are', async () => {
    const content = fc
      .tuple(fc.constantFrom(1, 100, 300_000), fc.nat(8))
      .map(([size, spot]) => Buffer.alloc(size).fill(1, ((spot * size) / 9) | 0, (((spot * size) / 9) | 0) + 1));
    const contents = fc.sample(content, { seed: 15, numRuns: 90 });
    const box = new Sandbox(Object.fromEntries(contents.map((bytes, index) => [index, bytes])));
    const expected = new Map();
    for (const [index, bytes] of contents.entries()) {
      const key = createHash('sha256').update(bytes).digest('hex');
      expected.set(key, { key, paths: [...(expected.get(key)?.paths ?? []), String(index)] });
    }
    const stdout = await box.ok('ngroup --by-content --format json *');
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual([...expected.values()]);
  });

  test('a file is never a copy of itself, and empty files, links and pipes are no copies', async () => {
    const box = new Sandbox({
      'd/a.jpg': 'same',
      'd/a (1).jpg': 'same',
      'd/only': 'lone',
      'd/e1': '',
      'd/e2': '',
      'd/link': '->only',
      view: '->d',
    });
    expect(await box.ok('ln d/only d/hard; mkfifo d/pipe; ngroup --by-content --skip 1 view/* d/* d/only')).toBe(
      'd/a (1).jpg\n',
    );
  });

  test('a file of a size of its own is not opened', async () => {
    const box = new Sandbox({ a: 'same', b: 'same', unique: 'longer' });
    const operations = await listOperations(box, 'ngroup --by-content *', { reads: true });
    expect(operations).toContain('open a');
    expect(operations).not.toContain('open unique');
  });

  test('an unreadable file is reported and left out', async () => {
    const box = new Sandbox({ a: 'same', b: 'same', c: 'same' });
    const ngroup = asOrdinaryUser(box, 'ngroup');
    expect(await box.run(`chmod 0 a; ${ngroup} --by-content --skip 1 *`)).toEqual({
      status: 2,
      stdout: 'c\n',
      stderr: 'ngroup: a: permission denied\n',
    });
  });

  test('a file that changes at any moment of the reading is not called a copy', async () => {
    const box = new Sandbox({ a: 'same', b: 'same' });
    const command = 'ngroup --by-content --skip 1 a b';
    const operations = await listOperations(box, command, { reads: true });
    for (let at = operations.indexOf('open a') + 1; at <= operations.length; at++) {
      for (const victim of ['a', 'b']) {
        box.reset({ a: 'same', b: 'same' });
        const { stdout } = await box.run(
          command,
          withFault({ at, reads: true, action: `sh:sleep 0.02; printf diff 1<> ${victim}` }),
        );
        expect(stdout, `${victim} at ${at}`).toBe('');
      }
    }
  });
});

describe('--exec', () => {
  const passable = HOSTILE_NAMES.filter((name) => name.isWellFormed());

  test('every name arrives whole, and none as an option', async () => {
    const stdout = await new Sandbox().ok(`ngroup --sort none --exec printf '%s\\0'`, { input: nulList(passable) });
    expect(stdout).toBe(nulList(passable).replace('-rf', './-rf'));
  });

  test.for([
    [`--by '{f1}' a_1 a_2 b_1 --exec echo {key} x{} {} -n`, 'a x{} a_1 a_2 -n\nb x{} b_1 -n\n'],
    [`-n 'a b' --exec echo`, `echo 'a b'\n`],
    [`--by '{name}' ./-x --exec printf -- %s {key}`, '-x./-x'],
    [`a --exec sh -c cat`, ''],
  ])('ngroup %s', async ([args, stdout]) => {
    expect(await new Sandbox().ok(`echo input | ngroup ${args}`)).toBe(stdout);
  });

  test('a failure does not stop the rest', async () => {
    expect(await new Sandbox('b').run(`ngroup --by '{name}' a b --exec cat`)).toMatchObject({ status: 2, stdout: 'b' });
  });

  test('-j runs commands side by side', async () => {
    const box = new Sandbox();
    await box.ok(
      `ngroup --by '{name}' a b -j 2 --exec sh -c 'printf $0 > $0; until test -e a -a -e b; do sleep 0.01; done'`,
    );
    expect(box.tree()).toEqual(files('a b'));
  });

  test.for([
    [`printf 'a\\n\\351\\n' | ngroup --by '{name}' --exec touch`, /not UTF-8.*xargs/],
    [`seq -f '%0200g' 40000 | ngroup --exec touch`, /too long for one command line/],
    [`ngroup --by '{name}' ./-rf --exec touch {key}`, /taken as an option/],
    ['ngroup touch --exec {} x', /never run as a command/],
    ['ngroup a --exec no-such-tool', /no-such-tool: was not found/],
  ] as const)('refuses %s', async ([script, message]) => {
    await new Sandbox().refuses(script, message);
  });
});
