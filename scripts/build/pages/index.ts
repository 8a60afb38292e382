import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { rmSync } from 'node:fs';
import type { Command, HelpSettings, Pages } from '@npaths/kit/cli';
import type { templateHelp } from '@npaths/kit/template';
import { bundle } from '../bundle.js';
import { bashCompletions, zshCompletions } from './completions.js';
import { fullHelp, shortHelp } from './help.js';
import { manPage } from './man.js';
import { referenceSections } from './sections.js';

interface Declaration {
  readonly cli: Command;
  readonly help: HelpSettings;
  readonly templateHelp: typeof templateHelp;
}

const ENTRY = resolve('declaration.ts');
const DECLARATION = `
  export { cli, help } from './src/cli.js';
  export { templateHelp } from '@npaths/kit/template';`;

/** Lays out the help, the man page and the completions of the command in the working directory. */
export async function buildPages(version: string): Promise<Pages> {
  const { cli, help, templateHelp } = await loadDeclaration();
  const sections = referenceSections(templateHelp(help.templates));
  return {
    shortHelp: await shortHelp(cli, help.shortList),
    help: await fullHelp(cli, sections),
    version: `${version}\n`,
    man: manPage(cli, sections, version),
    bash: bashCompletions(cli),
    zsh: zshCompletions(cli),
  };
}

/** The sources need the bundler to load, for core's `npaths-source` exports and its .wat file. */
async function loadDeclaration(): Promise<Declaration> {
  const outfile = resolve('dist/declaration.cjs');
  await bundle({
    input: ENTRY,
    output: { file: outfile, format: 'cjs', codeSplitting: false },
    plugins: [
      {
        name: 'declaration',
        resolveId: (id) => (id === ENTRY ? id : null),
        load: (id) => (id === ENTRY ? DECLARATION : null),
      },
    ],
  });
  const declaration = createRequire(import.meta.url)(outfile) as Declaration;
  rmSync(outfile);
  return declaration;
}
