import { expect, test } from 'vitest';
import { toBytes } from '@npaths/core/internal/paths';
import { listOperations } from '#support/operations';
import { Sandbox } from '#support/sandbox';
import { isLinux } from '#support/system';
import { blockingCallsFor, MANY_FOR_LIBC } from '../src/files/blocking-calls';

const hasLibcCalls = isLinux && ['x64', 'arm64'].includes(process.arch);

test.runIf(hasLibcCalls)("the C library's calls give the same stats as Node's", async () => {
  const box = new Sandbox({ 'caf\udce9': 'x', link: '->old' });
  await box.ok(`truncate -s 6G big; ln big hard; touch -d '1960-01-01 00:00:00.25' old`);
  const [ofNode, ofLibc] = [blockingCallsFor(1), blockingCallsFor(MANY_FOR_LIBC)];
  expect(ofLibc).not.toBe(ofNode);
  for (const path of [...['caf\udce9', 'link', 'big', 'old', '.'].map((name) => `${box.dir}/${name}`), '/proc/version'])
    expect(ofLibc.lstat(toBytes(path))).toEqual(ofNode.lstat(toBytes(path)));
  expect(() => ofLibc.lstat(`${box.dir}/missing`)).toThrow(/ENOENT/);
});

test.runIf(hasLibcCalls)('a long list is read through the C library, or without it, with one result', async () => {
  const box = new Sandbox();
  await box.ok(`seq -w ${MANY_FOR_LIBC} | split -l 1 -d -a 4 - f; cp f0007 g$'\\351'; cp f0100 h`);
  const command = 'ngroup -R . --by-content --skip 1 > $T/out';
  for (const way of ['kernel', 'link'] as const) {
    const operations = await listOperations(box, command, { reads: true, way });
    expect(operations.includes('open ./f0007')).toBe(way === 'link');
    expect(await box.ok('cat $T/out')).toBe('./g\udce9\n./h\n');
  }
});
