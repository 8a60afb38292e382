// What other kernels, filesystems and builds of Node do, simulated by a script that the command loads first.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';
import { isLinux, mountVolume } from '#support/system';

function simulating(box: Sandbox, code: string) {
  const script = join(box.top, 'simulation.cjs');
  writeFileSync(
    script,
    `const fs = require('fs'), os = require('os');
    const wrap = (name, wrapper) => { const call = fs[name]; fs[name] = (...args) => wrapper(() => call(...args), ...args); };
    const fail = (code) => { throw Object.assign(new Error(code), { code, errno: -os.constants.errno[code], syscall: 'call' }); };
    ${code}`,
  );
  return { env: { NODE_OPTIONS: `--require ${script}` } };
}

test.for(['ulimit -f 100; njoin a b1 >> b1', 'nsplit --force -l 1 --to b{n} - < b1'])(
  '%s is refused where only a descriptor tells its device',
  async (script) => {
    const box = new Sandbox({ a: '1\n', b1: '2\n3\n' });
    const code = `for (const name of ['statSync', 'lstatSync'])
    wrap(name, (call) => { const stats = call(); if (stats) stats.dev -= stats.dev; return stats; });`;
    await box.refuses(script, /source|input/, simulating(box, code));
  },
);

describe.runIf(isLinux)('Linux', () => {
  test.for([
    ['xfs', '4.19.0-27'],
    ['xfs', '5.7.19'],
    ['overlay', '6.1.0'],
  ] as const)(
    'on %s under %s, sources stay after a failed write that syncfs hides',
    async ([kind, release], { skip }) => {
      const box = new Sandbox({ ...files(Array.from({ length: 100 }, (_, n) => `from/${n}`)), 'lower/': '' });
      mountVolume(box, kind, skip);
      const code = `os.release = () => '${release}';
      wrap('fsyncSync', (call, fd) => (/volume\\/./.test(fs.readlinkSync('/dev/fd/' + fd)) ? fail('EIO') : call()));`;
      await box.refuses('nrename --into volume from/*', /input\/output error/, simulating(box, code));
    },
  );

  // As on CIFS, a file cannot be read by its name while a lock covers its start.
  const MANDATORY_LOCKS = `const locks = fs.readFileSync.bind(fs, '/proc/locks', 'utf8');
    const isLocked = (file) => new RegExp('WRITE .*:' + fs.statSync(file).ino + ' 0 ').test(locks());
    wrap('readFileSync', (call, file) => (/jsonl$/.test(file) && isLocked(file) ? fail('EACCES') : call()));
    wrap('readSync', (call, fd) => (isLocked('/dev/fd/' + fd) ? fail('EACCES') : call()));`;

  test('where locks keep readers out, a run is undone, and one that is at work is seen', async () => {
    const box = new Sandbox('a');
    const options = simulating(
      box,
      `${MANDATORY_LOCKS}
      if (process.argv.includes('a')) wrap('renameSync', (call, from, to) => {
        if (to.includes('.done.')) require('child_process').execSync('nrename --history > $T/seen');
        call();
      });`,
    );
    expect(await box.ok('nrename -q s/a/b/ a; nrename -q --undo; cat $T/seen', options)).toMatch(/^b\na\n.*running/s);
  });
});
