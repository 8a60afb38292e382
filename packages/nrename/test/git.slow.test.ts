import { describe, expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { files, Sandbox } from '#support/sandbox';
import { has, withFault } from '#support/system';

const COMMIT = 'git init -q; git add .; git -c user.name=test -c user.email=test@example.com commit -qm start';

async function repository(tree: string) {
  const box = new Sandbox(tree);
  await box.ok(COMMIT);
  return box;
}

describe.runIf(has('git'))('--git', () => {
  test('stages the renames and nothing else, and so does the undo', async () => {
    const box = await repository('a1 ad/f other');
    await box.ok(
      'echo edit >> a1; echo edit >> other; touch a2; echo x > a3; git add -N a3; git update-index --assume-unchanged ad/f',
    );
    const status = 'git status --short; git ls-files -v';
    const before = await box.ok(status);
    await box.ok('nrename --git s/a/b/ a*');
    expect(await box.ok(status)).toBe(
      'RM a1 -> b1\n A b3\nR  ad/f -> bd/f\n M other\n?? b2\nH b1\nH b3\nh bd/f\nH other\n',
    );
    await box.refuses('nprefix-random --undo', /use nrename/);
    await box.ok('nrename --undo');
    expect(await box.ok(status)).toBe(before);
  });

  test('takes any name, from a subfolder, in a few calls', async () => {
    const box = await repository(
      `d/:(glob)* d/caf\udce9 d/new\nline ${Array.from({ length: 200 }, (_, index) => `d/f${index}`).join(' ')}`,
    );
    const calls = await box.ok(
      `cd d; find . -type f -print0 | GIT_TRACE=$T/trace nrename --git 's/^/x/' >/dev/null; grep -c built-in $T/trace`,
    );
    expect(Number(calls)).toBeLessThanOrEqual(6);
    expect(await box.ok('git status --short | cut -c1-2 | uniq -c | xargs')).toBe('203 R\n');
  });

  test('a locked index rolls the files back', async () => {
    const box = await repository('a');
    await box.ok('touch .git/index.lock');
    await box.refuses('nrename --git s/a/b/ a', /index.lock.*rolled back/);
  });

  test('refuses what git mv would', async () => {
    const box = await repository('a gone');
    await box.ok('rm gone');
    await box.refuses('nrename --git --into $T a', /would leave the work tree/);
    await box.refuses('nrename --git --to gone a', /already exists in git's index/);
    await new Sandbox('a').refuses('nrename --git s/a/b/ a', /not in a git repository/);
  });

  test('the index follows a swap through a kill at any point', async () => {
    const command = 'exec nrename --git y/ab/ba/ a b';
    const operations = await listOperations(await repository('a b'), command);
    for (let at = operations.findIndex((name) => name.startsWith('exclusive')) + 1; at < operations.length; at++) {
      const box = await repository('a b');
      await box.run(command, withFault({ at, action: 'SIGKILL' }));
      const [recovery, expected] = at % 2 === 0 ? ['--undo', 'a b'] : ['--resume', 'a<b b<a'];
      await box.ok(`nrename ${recovery}; git diff --quiet; rm -rf .git`);
      expect(box.tree()).toEqual(files(expected));
    }
  });
});
