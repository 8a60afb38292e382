import fs, { readdirSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { expect, vi } from 'vitest';
import { Output, parseArguments, Reporter } from '@npaths/kit/cli';
import { fromBytes, NpathsError, unwatched } from '@npaths/core/internal';
import { Sandbox, type Tree } from '#support/sandbox';
import { cli } from '../src/cli.js';
import { joinFiles } from '../src/join.js';

const { readSync } = fs;

export const named = (contents: readonly (string | Buffer)[]): Tree =>
  Object.fromEntries(contents.map((content, index) => ['abcde'[index], content]));

/**
 * njoin without the cost of starting it. It merges all the files of the tree, unless `args` names them after `--`.
 * Gives two results: of reading one byte at a time, and of reading whole blocks.
 */
export async function njoin(args: string, tree: Tree) {
  const box = new Sandbox(tree);
  const words = args.split(' ').filter(Boolean);
  const results = [];
  for (const maxBytes of [1, Infinity]) {
    const reads = limitReads(maxBytes);
    results.push(await run(words.includes('--') ? words : [...words, ...readdirSync(box.dir).sort()], box.dir));
    if (results.at(-1).stdout !== '') expect(reads).toHaveBeenCalled();
    reads.mockRestore();
    syncBuiltinESMExports();
  }
  return results;
}

function limitReads(maxBytes: number) {
  const spy = vi
    .spyOn(fs, 'readSync')
    .mockImplementation((fd, bytes, offset, length, position) =>
      readSync(fd, bytes, offset, Math.min(length, maxBytes), position),
    );
  syncBuiltinESMExports();
  return spy;
}

async function run(args: string[], folder: string) {
  const parsed = parseArguments(cli, args, {});
  const blocks: Buffer[] = [];
  const notes: string[] = [];
  const output = Object.assign(new Output(parsed.options), { write: (bytes) => blocks.push(Buffer.from(bytes)) });
  const reporter = Object.assign(new Reporter('njoin'), { error: (note) => notes.push(note) });
  const before = process.cwd();
  let error: string | undefined;
  process.chdir(folder);
  try {
    await joinFiles({ ...parsed, command: cli, args, output, reporter, watcher: unwatched });
  } catch (thrown) {
    if (!(thrown instanceof NpathsError)) throw thrown;
    error = thrown.message;
  } finally {
    process.chdir(before);
  }
  return { stdout: fromBytes(Buffer.concat(blocks)), notes: notes.join('\n'), error };
}
