import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Disk, fileSystemAt, setJobs, unwatched } from '@npaths/core/internal';
import { ListedPaths } from '@npaths/kit/select';
import { Sandbox } from '#support/sandbox';
import { findCopies, findDuplicates } from '../src/content/duplicates';
import { FileReader } from '../src/content/file-reader.js';
import { statFiles } from '../src/files/listed-file';

function withJobs(jobs: number) {
  setJobs(jobs);
  const fileSystem = fileSystemAt('.');
  setJobs(undefined);
  return fileSystem;
}

const toEntries = (paths: string[], disk: Disk) => new ListedPaths(paths).entries(disk);

// Zeros with one byte set, so that most differences lie outside the sample.
const recipe = fc.tuple(fc.constantFrom(100, 262_144, 300_001), fc.constantFrom(0, 0.1, 0.2, 0.3, 0.5, 0.9, 1));
const bytesOf = ([size, spot]: number[]) => {
  const bytes = Buffer.alloc(size);
  bytes[Math.round(spot * (size - 1))] = 1;
  return bytes;
};

test.for([1, 8])('with %i at a time, files are equal exactly if their bytes are', async (jobs) => {
  const recipes = fc.sample(recipe, { seed: 16, numRuns: 60 });
  const box = new Sandbox(Object.fromEntries(recipes.map((one, index) => [index, bytesOf(one)])));
  const paths = recipes.map((_, index) => `${box.dir}/${index}`);
  const list = () => statFiles(toEntries(paths, new Disk()), withJobs(jobs));
  const contentOf = (file) => file && String(recipes[Number(file.entry.name)]);

  const sets = await findDuplicates(
    await list(),
    { size: () => true, digest: false },
    new FileReader(withJobs(jobs), unwatched),
  );
  expect(sets.flatMap((set) => [...new Set(set.map(contentOf))]).sort()).toEqual(
    [...new Set(recipes.map(String))].sort(),
  );
  expect(sets.flat()).toHaveLength(recipes.length);

  const files = await list();
  const reference = files.splice(0, 25);
  const copies = await findCopies(files, reference, new FileReader(withJobs(jobs), unwatched));
  expect(files.map((file) => contentOf(copies.get(file)))).toEqual(
    files.map((file) => reference.map(contentOf).find((content) => content === contentOf(file))),
  );
  // The third way of comparing was reached too.
  expect(files.some(({ digest }) => digest !== undefined)).toBe(true);
});

test('with several jobs, several files are open at a time', async () => {
  const box = new Sandbox({ a: 'same', b: 'same', c: 'same', d: 'same' });
  const paths = [...'abcd'].map((name) => `${box.dir}/${name}`);
  const files = await statFiles(toEntries(paths, new Disk()));
  const fileSystem = withJobs(4);
  const open = vi.spyOn(fileSystem, 'open');
  const reading = new FileReader(fileSystem, unwatched).digest(files);
  expect(open).toHaveBeenCalledTimes(4);
  await reading;
});

test.for([1, 8])('with %i at a time, a file that is longer than its size says equals nothing', async (jobs) => {
  const box = new Sandbox({ a: 'same', b: 'same' });
  const [model, file] = await statFiles(toEntries([`${box.dir}/a`, `${box.dir}/b`], new Disk()), withJobs(jobs));
  box.write({ b: 'same, and more' });
  const reader = new FileReader(withJobs(jobs), unwatched);
  expect(await reader.findEqual([{ file, model }])).toEqual(new Set());
  await reader.checkUnchanged([model, file]);
  expect([model.isSound, file.isSound]).toEqual([true, false]);
});
