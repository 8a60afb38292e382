import { utimesSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { Disk, pathOf, toBytes } from '@npaths/core/internal/paths';
import { PathList, Selection } from '@npaths/kit/select';
import { temporaryFolder, writeTree, type Tree } from '#support/sandbox';
import { Metadata } from '../src/metadata/metadata.js';
import { metadataVariables } from '../src/metadata/variables.js';
import { Pairs } from '../src/pairs.js';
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
  const pairs = new Pairs();
  const metadata = new Metadata(pairs);
  const selection = new Selection(options, reporter, {
    extras: metadataVariables(metadata),
    timeShift: options['time-shift'],
  });
  const { rule } = chooseRule({ options, operands, given: [], reporter }, selection.scope, pairs);
  const disk = new Disk();
  const { moves } = await rule(
    await selection.choose(new PathList(paths).entries(disk), (matched) => options.pair && pairs.find(matched)),
    disk,
  );
  metadata.noteFallbacks(reporter.note);
  return { names: moves.map((move) => pathOf(move).slice(folder.length + 1)), moves, notes: notes.join('\n') };
}
