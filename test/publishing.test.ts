// New files are written under hidden names. Another program may take the real name after the plan was checked.
import { describe, expect, test } from 'vitest';
import { Sandbox } from '#support/sandbox';
import { hasOtherDevice, onOtherDevice, withFault } from '#support/system';

/** Any call that gives a hidden file another name. */
const PUBLISHING = '^(exclusive-rename|rename|link) \\S*\\.npaths-tmp-';

const SOURCES = { a: 'ours\n', 'folder/a': 'ours too\n' };

describe.for(['kernel', 'link', 'check'] as const)('by the way of the %s, publishing never overwrites', (way) => {
  test.for([
    'nrename --copy --into out a',
    ...(way === 'check' ? [] : ['nrename --link --into out a']),
    'nrename --copy -j 4 --into out a',
    'nsplit --into out --to a a',
    'njoin -o out/a a',
  ])('%s', async (script) => {
    const box = new Sandbox({ ...SOURCES, 'out/': '' });
    const fault = withFault({ way, before: PUBLISHING, action: 'sh:echo theirs > out/a' });
    const { status, stderr } = await box.run(script, fault);
    expect(box.tree()).toEqual({ ...SOURCES, 'out/a': 'theirs\n' });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/out\/a.*exists/)]);
  });

  test.runIf(hasOtherDevice)('a move to another device, whose source stays', async () => {
    const box = new Sandbox(SOURCES);
    const out = onOtherDevice();
    const fault = withFault({ way, before: PUBLISHING, action: `sh:echo theirs > ${out}/a` });
    expect((await box.run(`nrename --into ${out} a`, fault)).status).toBe(2);
    expect(await box.ok(`cd ${out}; ls -A; cat a`)).toBe('a\ntheirs\n');
    expect(box.tree()).toEqual(SOURCES);
  });
});

test('publishing the copy of a folder does not replace an empty folder, as a plain rename would', async () => {
  const box = new Sandbox({ ...SOURCES, 'out/': '' });
  const fault = withFault({ before: PUBLISHING, action: 'sh:mkdir out/folder' });
  expect((await box.run('nrename --copy --into out folder', fault)).status).toBe(2);
  expect(box.tree()).toEqual({ ...SOURCES, 'out/folder/': '' });
});
