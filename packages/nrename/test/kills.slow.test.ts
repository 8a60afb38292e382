import { readdirSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { sample } from '#support/sampling';
import { withFault } from '#support/system';
import { killPoints, mixedBatch } from './mixed-batch';

function deleteTemporaryFiles(folder: string) {
  for (const path of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    if (path.includes('.npaths-tmp-')) rmSync(`${folder}/${path}`, { recursive: true, force: true });
}

test.for([
  ['moves', 'kernel', 4],
  ['moves', 'link', 1],
  ['moves', 'check', 1],
  ['swap', 'kernel', 1],
  ['copies', 'kernel', 4],
  ['copies', 'link', 1],
  ['links', 'kernel', 1],
] as const)('%s killed before each operation in turn, by %s with -j %i', async ([kind, way, jobs]) => {
  const { box, far, reset, command, snapshot, before, after } = mixedBatch(kind, jobs);
  const operations = await listOperations(box, command, { way });
  const firstChange = operations.findIndex((operation) => /^mkdir new|rename.*\.npaths-keep/.test(operation)) + 1;
  const cases = ['--undo', '--resume'].flatMap((recovery) => killPoints(operations).map((at) => ({ recovery, at })));
  for (const { recovery, at } of sample(cases, 8)) {
    reset();
    expect((await box.run(command, withFault({ at, action: 'SIGKILL', way }))).status).toBe('SIGKILL');
    // The docs say that these are safe to delete.
    if (at % 2 === Number(recovery === '--undo')) [box.dir, far].forEach(deleteTemporaryFiles);
    const { status, stderr } = await box.run(`nrename ${recovery} -j ${jobs}`, withFault({ way }));
    const context = `${recovery} after a kill at ${operations[at - 1]}\n${stderr}`;
    const hadNotBegun = at < firstChange && status === 2;
    expect(snapshot(), context).toEqual(recovery === '--undo' || hadNotBegun ? before : after);
    expect(stderr, context).toMatch(status === 0 ? /^nrename: (undid|finished) the run.*\n$|koffi/ : /nothing to/);
  }
});
