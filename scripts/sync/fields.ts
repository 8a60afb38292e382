import { join } from 'node:path';
import { COMMANDS, readManifest, ROOT, type Manifest } from '../workspaces.js';

type Fields = Pick<Manifest, 'bin' | 'man' | 'files' | 'dependencies' | 'optionalDependencies'>;

/** The fields of the root package.json that repeat the commands' own. An install from git reads only the root. */
export function rootFields(commands: readonly Manifest[] = readCommands()): Fields {
  const inside = ({ name }: Manifest, paths: string | string[] = []): string[] =>
    [paths].flat().map((path) => `packages/${name}/${path}`);
  return {
    bin: Object.fromEntries(commands.map(({ name, bin }) => [name, `packages/${name}/${bin![name]}`])),
    man: commands.flatMap((command) => inside(command, command.man)),
    // Without the `**`, npm would leave out what .gitignore names.
    files: commands.flatMap((command) => inside(command, command.files).map((folder) => `${folder}/**`)),
    dependencies: mergeRanges(commands.map(({ dependencies }) => dependencies)),
    optionalDependencies: mergeRanges(commands.map(({ optionalDependencies }) => optionalDependencies)),
  };
}

function readCommands(): Manifest[] {
  return COMMANDS.map((name) => ({ ...readManifest(join(ROOT, 'packages', name)), name }));
}

function mergeRanges(lists: readonly Manifest['dependencies'][]): Record<string, string> {
  const ranges = new Map<string, string>();
  for (const [name, range] of lists.flatMap((list) => Object.entries(list ?? {}))) {
    const earlier = ranges.get(name) ?? range;
    if (earlier !== range) throw new Error(`the commands ask for two versions of ${name}: ${earlier} and ${range}`);
    ranges.set(name, range);
  }
  return Object.fromEntries([...ranges].sort(([a], [b]) => a.localeCompare(b, 'en')));
}
