import { utimesSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { Disk, pathOf, toBytes } from '@npaths/core/internal';
import { joinPairs, joinSidecars } from '@npaths/kit/companions';
import { ListedPaths, Selection } from '@npaths/kit/select';
import { temporaryFolder, writeTree, type Tree } from '#support/sandbox';
import { Metadata, metadataVariables } from '../src/metadata/variables.js';
import { chooseRule } from '../src/rules/choose.js';

/** Works out the new names in process, in a zone 2 hours east of UTC. The files date from 2001, 2002 and so on. */
export async function plan(tree: Tree, options: Record<string, unknown>, ...operands: string[]) {
  vi.stubEnv('TZ', 'Etc/GMT-2');
  onTestFinished(() => void vi.unstubAllEnvs());
  const folder = temporaryFolder();
  writeTree(folder, tree);
  const paths = Object.keys(tree).map((name) => `${folder}/${name}`);
  paths.forEach((path, index) => utimesSync(toBytes(path), 0, new Date(2001 + index, 1, 3)));

  const notes: string[] = [];
  const reporter = { note: (message: string) => notes.push(message.replaceAll(`${folder}/`, '')) };
  const metadata = new Metadata();
  const selection = new Selection(options, reporter, {
    extras: metadataVariables(metadata),
    timeShift: options['time-shift'],
  });
  const { rule } = await chooseRule({ options, operands, words: [], reporter }, selection.scope);
  const disk = new Disk();
  const entries = new ListedPaths(paths).entries(disk);
  (options.pair ? joinPairs : joinSidecars)(entries);
  if (options.pair && metadata.dates.isUsed) await metadata.dates.splitPairs(entries);
  const { moves } = await rule(await selection.choose(entries), disk);
  metadata.dates.noteFallbacks(reporter.note);
  return { names: moves.map((move) => pathOf(move).slice(folder.length + 1)), moves, notes: notes.join('\n') };
}
