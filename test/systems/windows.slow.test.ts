// On Windows these run on the system itself. On Linux they need Wine, and NPATHS_WINDOWS_NODE, which .ci/run sets.
import { chmodSync, existsSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { files, readTree, writeTree } from '#support/sandbox';
import { hasOtherDevice, hasTerminal, onOtherDevice } from '#support/system';
import { Box, type Options } from './support/box';
import { testMainJobs } from './support/main-jobs';
import { hasWindows, useWindows } from './support/windows';

describe.runIf(hasWindows)('Windows', () => {
  const windows = useWindows();

  function inCmd(box: Box, lines: string[], options?: Options) {
    const script = join(box.top, 'script.cmd');
    writeFileSync(script, ['@echo off', ...lines, ''].join('\r\n'));
    return box.start([...windows.cmd, windows.native(script)], options);
  }

  /** Keeps a file open as a spreadsheet would, until the returned function is called. */
  async function hold(box: Box, name: string) {
    const [script, held] = [join(box.top, 'hold.cjs'), join(box.top, 'held')];
    writeFileSync(
      script,
      `const fs = require('fs'), [name, held] = process.argv.slice(2), UV_FS_O_EXLOCK = 0x10000000;
      fs.openSync(name, UV_FS_O_EXLOCK);
      fs.writeFileSync(held, '');
      setInterval(() => fs.existsSync(held) || process.exit(), 20);`,
    );
    const holder = box.start([...windows.node, windows.native(script), name, windows.native(held)]);
    await expect.poll(() => existsSync(held), { timeout: 60_000 }).toBe(true);
    return { held, release: () => (rmSync(held, { force: true }), holder) };
  }

  testMainJobs(windows);

  test("every command runs through npm's .cmd shims, with cmd.exe's quotes", async () => {
    const box = new Box(windows, { 'a b.JPG': '1\n2\n', 'c.JPG': '1\n2\n' });
    const { stdout, stderr } = await inCmd(box, [
      'call nrename --to "photo {n}{ext|lower}" *.jpg',
      'call ngroup --by-content --skip 1 *.jpg',
      'call nsplit -q -l 1 --to "part{n}" "photo 1.jpg"',
      'call njoin -o joined part?',
      'call nprefix-random --alphabet z joined',
      'call nrename -n --to "{mtime:%%%%%%%%}{name}" z_joined',
      'call nseq-missing f1 f3',
    ]);
    expect([stdout, stderr]).toEqual([
      'photo 1.jpg\nphoto 2.jpg\nphoto 2.jpg\npart1\npart2\njoined\nz_joined\nz_joined -> %z_joined\nf2\n',
      '',
    ]);
  });

  test('a file stays in its folder, however the path is written', async () => {
    const box = new Box(windows, 'sub/a sub/b sub/c sub/d sub/e');
    const dir = windows.native(box.dir);
    const paths = [
      'sub\\a',
      `${dir}\\sub\\b`,
      `${dir.slice(0, 2)}sub\\c`,
      `\\\\?\\${dir}\\sub\\d`,
      `${dir.slice(2)}\\SUB/e`,
    ];
    const printed = await box.ok(['nrename', '--to', '{name}_{parent|lower}', ...paths]);
    expect(printed.split('\n')).toEqual(expect.arrayContaining(['sub\\a_sub', `${dir}\\sub\\b_sub`]));
    expect(box.tree()).toEqual(files([...'abcde'].map((name) => `sub/${name}_sub<sub/${name}`)));
  });

  test('a list, a map and a template take backslashes, and results keep slashes that came alone', async () => {
    const box = new Box(windows, { ...files('x/a'), map: 'y\\z\\a,w\\b\n' });
    expect(await box.ok('nrename --into y\\z', { input: 'x\\a\r\n' })).toBe('y\\z\\a\n');
    expect(await box.ok('nrename --map map')).toBe('w\\b\n');
    expect(await box.ok('nrename --to v\\{name} w/b')).toBe('w/v/b\n');
  });

  test('a path may pass 260 characters', async () => {
    const folder = `${'d'.repeat(100)}/`.repeat(3);
    const box = new Box(windows, files([`${folder}a`]));
    await box.ok(`nrename s/a/b/ ${folder}a`);
    expect(box.tree()).toEqual(files([`${folder}b<${folder}a`]));
  });

  test.for(['at 10:30', 'a:b', 'why?', 'CON.txt', 'end.', 'x|y\\a'])('the dry run refuses the name %s', (name) =>
    new Box(windows, 'a').refuses(['nrename', '-n', '--to', name, 'a'], /Windows/),
  );

  test('values are made legal, and lead to no other folder', async () => {
    const box = new Box(windows, { 'in/all.csv': 'k\nx\\..\\..\\up\nC:y\nnul\nInc.\n' });
    await box.ok('nsplit -q --by-column k --to {key} all.csv', { cwd: 'in' });
    expect(Object.keys(box.tree()).sort()).toEqual(
      ['C_y', 'Inc_', 'all.csv', 'nul_', 'x_.._.._up'].map((name) => `in/${name}`),
    );
  });

  test('wildcards ignore case and pass over hidden files, as -R does', async () => {
    const box = new Box(windows, 'x/A.JPG x/[1].jpg y/b.jpg y/secret.jpg y/c.txt');
    await inCmd(box, ['attrib +h y\\secret.jpg']);
    expect(await box.ok('ngroup *\\*.jpg')).toBe('x\\A.JPG\nx\\[1].jpg\ny\\b.jpg\n');
    expect(await box.ok('ngroup -R y')).toBe('y\\b.jpg\ny\\c.txt\n');
    expect(await box.ok('ngroup -R --hidden y')).toContain('secret');
    expect(await box.ok(`ngroup x\\[1]* y\\${'*?'.repeat(5)}`)).toBe('x\\[1].jpg\ny\\b.jpg\ny\\c.txt\n');
    await box.refuses('nseq-missing *.png', /no file matches/);
  });

  test('single quotes from cmd.exe are refused, unless a file has them', async () => {
    const box = new Box(windows, "a 'b'");
    await box.refuses("nrename --to 'my {name}' a", /write "my \{name\}"/);
    expect(await box.ok("nrename s/b/c/ 'b'")).toBe("'c'\n");
  });

  test('a file that another program has open fails the batch, and keeps one name', async () => {
    const box = new Box(windows, 'a1 a2');
    const { release } = await hold(box, 'a2');
    const { status, stderr } = await box.run('nrename s/a/b/ a1 a2');
    await release();
    expect([status, box.tree()]).toEqual([2, files('a1 a2')]);
    expect(stderr).toContain('another program has it open');
  });

  test('a file that is held for a moment is tried again', async () => {
    const box = new Box(windows, 'a');
    const { held, release } = await hold(box, 'a');
    // The other program lets go when nrename first pauses.
    const preload = `const wait = Atomics.wait;
      Atomics.wait = (cell, index, value) => (require('fs').rmSync(${JSON.stringify(windows.native(held))}, { force: true }), wait(cell, index, value, 1000));`;
    const { status } = await box.run('nrename s/a/b/ a', { preload });
    await release();
    expect([status, box.tree()]).toEqual([0, files('b<a')]);
  });

  test('a copy keeps its time and stays read-only', async () => {
    const box = new Box(windows, 'a');
    utimesSync(join(box.dir, 'a'), 1e9, 1e9);
    chmodSync(join(box.dir, 'a'), 0o444);
    await box.ok('nrename --copy --to b a');
    const { mode, mtimeMs } = statSync(join(box.dir, 'b'));
    expect([mode & 0o200, mtimeMs]).toEqual([0, 1e12]);
  });

  test.runIf(hasOtherDevice)('a folder moves to another device and back', async () => {
    const [box, far] = [new Box(windows, 'x/d/a'), onOtherDevice()];
    await box.ok(['nrename', '--prune-dirs', '--into', windows.native(far), 'x\\d']);
    expect([box.tree(), readTree(far)]).toEqual([{}, files('d/a<x/d/a')]);
    expect((await box.run('nrename --undo')).status).toBe(0);
    expect([box.tree(), readTree(far)]).toEqual([files('x/d/a'), {}]);
  });

  test('the journal is under %LOCALAPPDATA%', async () => {
    const box = new Box(windows, 'a');
    await inCmd(box, ['set XDG_STATE_HOME=', `set LOCALAPPDATA=${windows.native(box.top)}`, 'call nrename s/a/b/ a']);
    expect(readdirSync(join(box.top, 'npaths/runs'))).toHaveLength(1);
  });

  test('--edit needs no sh', async () => {
    const box = new Box(windows, 'sub/a');
    const script = join(box.top, 'my editor.cjs');
    writeFileSync(script, String.raw`require('fs').writeFileSync(process.argv[2], 'sub\\b & c\r\n')`);
    const env = { VISUAL: `node "${windows.native(script)}"` };
    await box.ok('nrename --edit sub\\a', { env });
    expect(box.tree()).toEqual(files(['sub/b & c<sub/a']));
  });

  test('--exec passes names as they are, and none to a batch file as code', async () => {
    const box = new Box(windows, { 'a&b %OS%': '', 'run.cmd': '@echo ran\r\n', 'node.cmd': '@echo wrong\r\n' });
    const print = "require('fs').writeSync(1, process.argv[1])";
    expect(await box.ok(['ngroup', 'a&b %OS%', '--exec', 'node', '-e', print])).toBe('a&b %OS%');
    await box.refuses(['ngroup', 'a&b %OS%', '--exec', '.\\run.cmd'], /cmd\.exe/);
  });

  test('a copy that cannot stay encrypted is refused with that cause', async () => {
    const box = new Box(windows, 'a');
    const preload = `require('fs/promises').copyFile = async () => {
      throw Object.assign(new Error(), { code: 'UNKNOWN', errno: -4094, syscall: 'copyfile' });
    };`;
    await box.refuses('nrename --copy --to b a', /encrypted.*cipher \/d/, { preload });
  });

  test('exiftool is found on PATH only, and is given any name as UTF-8, without a link', async () => {
    const box = new Box(windows, { 'é & #1.jpg': 'photo', 'exiftool.exe': '' });
    writeTree(box.top, {
      'bin/exiftool.cmd': '@node "%~dp0exiftool.cjs" %*\r\n',
      'bin/exiftool.cjs': String.raw`const fs = require('fs');
        const path = fs.readFileSync(0, process.argv.includes('filename=utf8') ? 'utf8' : 'latin1').split('\n').at(-2);
        const answer = [{ SourceFile: path, FileSize: fs.statSync(path).size }];
        fs.writeSync(1, JSON.stringify(answer, null, 1).replaceAll('\n', '\r\n'));`,
    });
    const preload = `process.env.PATH = ${JSON.stringify(windows.native(join(box.top, 'bin')))} + ';' + process.env.PATH;
      require('fs').symlinkSync = undefined;`;
    expect(await box.ok(['nrename', '--to', '{exiftool.FileSize}{ext}', 'é & #1.jpg'], { preload })).toBe('5.jpg\n');
  });

  test.runIf(hasTerminal)('a console is recognised, and shows any name', async () => {
    const box = new Box(windows, 'é');
    const nrename = [...windows.node, windows.native(join(windows.packages, 'nrename/bin/nrename.cjs'))];
    const onConsole = async (args) => {
      const line = `'${nrename.join("' '")}' ${args}`;
      return (await box.start(['bash', '-c', 'timeout 60 script -qec "$0" /dev/null < <(sleep 60)', line])).stdout;
    };
    expect(await onConsole('s/a/b/')).toMatch(/no\W.*paths/);
    expect(await onConsole('--color never s/é/ž/ é')).toContain('ž');
  });
});
