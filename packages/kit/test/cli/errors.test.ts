import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { didYouMean, NpathsError, onPath, Problems } from '@npaths/core/internal';
import { describeFailure } from '../../src/cli/process/run.js';

afterEach(() => void vi.unstubAllEnvs());

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

test('a message is enough to make one', () => {
  const error = new NpathsError('no');
  expect(error).toMatchObject({ name: 'NpathsError', message: 'no', code: 'NPATHS_INVALID', problems: [] });
  expect(error.stack).toMatch(/^NpathsError: no/);
  expect('cause' in error).toBe(false);
});

test.for([
  ['/no/such/file', 'NPATHS_NOT_FOUND', 'ENOENT'],
  ['/', 'NPATHS_SYSTEM', 'EISDIR'],
])("the system's error for %s is the cause", ([path, code, systemCode]) => {
  const error = thrownBy(() => onPath(path, () => readFileSync(path)));
  expect(error).toMatchObject({ code, cause: { code: systemCode }, problems: [{ path, code }] });
  expect(new NpathsError('wrapped', { cause: error })).toMatchObject({ code, problems: [{ path }] });
});

test('the list has every problem, though the message has 20', () => {
  const problems = new Problems();
  problems.attempt('/gone', () => readFileSync('/gone'));
  for (let n = 0; n < 30; n++) problems.add(`f${n}`, 'already exists', undefined, 'NPATHS_CONFLICT');
  const error = thrownBy(() => problems.throwIfAny());
  expect(error).toMatchObject({ code: 'NPATHS_NOT_FOUND', cause: { code: 'ENOENT' } });
  expect(error.message).toMatch(/^31 problems.*f18: already exists\n {2}and 11 more$/s);
  expect(error.problems[30]).toEqual({ path: 'f29', code: 'NPATHS_CONFLICT', message: 'already exists' });
});

test('a bug is not blamed on a file, and says so even after a rollback', () => {
  const fault = () => undefined.length;
  const bug = thrownBy(() => new Problems().attempt('a', () => onPath('a', fault)));
  expect(bug).toBeInstanceOf(TypeError);
  expect(describeFailure(bug)).toMatch(/^unexpected TypeError: .*\n {2}This is a bug/);
  for (const wanted of ['the command line', '--version', `Node ${process.version}`, 'NPATHS_DEBUG=1'])
    expect(describeFailure(bug)).toContain(wanted);
  expect(describeFailure(new NpathsError('rolled back', { cause: bug }))).toMatch(/^rolled back\n {2}This is a bug/);
  vi.stubEnv('NPATHS_DEBUG', '1');
  expect(describeFailure(bug)).toMatch(/\n +at fault /);
});

test.for([
  ['thrown on purpose', () => new Error('is not a regular file')],
  ['from the system', () => thrownBy(() => readFileSync('/gone'))],
  ['for a NUL in a path', () => thrownBy(() => readFileSync('a\0b'))],
  ['for too long a text', () => thrownBy(() => 'x'.repeat(2 ** 30))],
] as const)('an error %s is no bug', ([, make]) => {
  expect(describeFailure(make())).not.toMatch(/bug|unexpected/);
});

test.for([
  ['dryrun', 'dry-run'],
  ['jsno', 'json'],
  ['JSON', 'json'],
  ['line', 'lines'],
  ['recusiv', 'recursive'],
  ['rec', 'recursive'],
  ['undo', ''],
  ['map', ''],
  ['fast', ''],
  ['link', ''],
])('the suggestion for %s', ([typed, expected]) => {
  const known = ['dry-run', 'json', 'lines', 'recursive', 'into', 'max', 'last'];
  expect(didYouMean(typed, known, String)).toBe(expected && `; did you mean ${expected}?`);
});
