import { describe, expect, test } from 'vitest';
import { files, HOSTILE_NAMES, nulList, Sandbox } from '#support/sandbox';

describe('--exec', () => {
  const passable = HOSTILE_NAMES.filter((name) => name.isWellFormed());

  test('every name arrives whole, and none as an option', async () => {
    const stdout = await new Sandbox().ok(`ngroup --sort none --exec printf '%s\\0'`, { input: nulList(passable) });
    expect(stdout).toBe(nulList(passable).replace('-rf', './-rf'));
  });

  test.for([
    [`--by '{f1}' a_1 a_2 b_1 --exec echo {key} {n}/{total} {} -n`, 'a 1/2 a_1 a_2 -n\nb 2/2 b_1 -n\n'],
    [`-n 'a b' --exec echo`, `echo 'a b'\n`],
    [`--by '{name}' ./-x --exec printf -- %s {key}`, '-x'],
    [`a --exec sh -c cat`, ''],
  ])('ngroup %s', async ([args, stdout]) => {
    expect(await new Sandbox().ok(`echo input | ngroup ${args}`)).toBe(stdout);
  });

  test('each file is moved to a name of its own', async () => {
    const box = new Sandbox('a.txt b.txt');
    await box.ok(`ngroup --by '{path}' *.txt --exec mv {} {}.bak`);
    expect(box.tree()).toEqual(files('a.txt.bak<a.txt b.txt.bak<b.txt'));
  });

  test('the key of --by-content is filled in', async () => {
    const box = new Sandbox({ a: 'abc' });
    expect(await box.ok(`ngroup --by-content a --exec echo '{key|slice:0:8}.x'`)).toBe('ba7816bf.x\n');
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
    [`ngroup ★.jpg --exec touch '{stem|slug}.jpg'`, /would be hidden/],
    [`ngroup --by '{ext}' a.jpg --exec zip {key}.zip {}`, /would be hidden/],
    ['ngroup touch --exec {} x', /never run as a command/],
    ['ngroup a --exec no-such-tool', /no-such-tool: was not found/],
  ] as const)('refuses %s', async ([script, message]) => {
    await new Sandbox().refuses(script, message);
  });
});
