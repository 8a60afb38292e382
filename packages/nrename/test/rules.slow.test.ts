import { expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';
import { RULE_CASES } from './rule-cases';

test.for(RULE_CASES)('%s: nrename %s does as its dry run says, and is undone', async ([before, args]) => {
  const box = new Sandbox(before);
  const planned = await box.ok(`nrename -n --format lines ${args} *`);
  expect(box.tree()).toEqual(files(before));
  expect(await box.ok(`nrename ${args} *`)).toBe(planned);
  await box.ok('nrename --undo');
  expect(box.tree()).toEqual(files(before));
});
