import { readdirSync } from 'node:fs';
import { vi } from 'vitest';
import { Sandbox, type Tree } from '#support/sandbox';

/** njoin without the cost of starting it: once with blocks of one byte, and once with whole ones. */
const builds = [await load('1'), await load('')];

export const named = (contents: readonly (string | Buffer)[]): Tree =>
  Object.fromEntries(contents.map((content, index) => ['abcde'[index], content]));

/** Merges all the files of the tree, unless `args` names them after `--`. Gives one result for each size of block. */
export async function njoin(args: string, tree: Tree) {
  const box = new Sandbox(tree);
  const words = args.split(' ').filter(Boolean);
  const results = [];
  for (const run of builds)
    results.push(await run(words.includes('--') ? words : [...words, ...readdirSync(box.dir).sort()], box.dir));
  return results;
}

async function load(blockBytes: string) {
  vi.resetModules();
  vi.stubEnv('NPATHS_BLOCK_BYTES', blockBytes);
  const { Output, parseArguments, Reporter } = await import('@npaths/core/internal/cli');
  const { fromBytes, NpathsError } = await import('@npaths/core/internal/paths');
  const { unwatched } = await import('@npaths/core/internal/system');
  const { cli } = await import('../src/cli.js');
  const { joinFiles } = await import('../src/join.js');
  vi.unstubAllEnvs();

  return async (args: string[], folder: string) => {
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
  };
}
