import { loadPackage } from '@npaths/core/internal';
import type { TemplateFeatures } from '../../template/help.js';
import type { Command } from './command.js';
import type { Invocation } from '../process/invocation.js';
import { paint } from '../output/terminal.js';

/** What a command's help needs beyond its declaration. Only the build reads this. */
export interface HelpSettings<C extends Command = Command> {
  /** The options that `-h` lists. */
  readonly shortList: readonly OptionName<C>[];
  readonly templates: TemplateFeatures;
}

/** The texts that the build lays out from a command's declaration. */
export type Pages = Readonly<Record<'shortHelp' | 'help' | 'version' | 'man' | 'bash' | 'zsh', string>>;

type OptionName<C extends Command> = {
  [Group in keyof C['options']]: keyof C['options'][Group] & string;
}[keyof C['options']];

/** The build writes this file beside the command's code. */
const loadPages = (): Pages => loadPackage<Pages>('./pages.json');

/** The text that `-h`, `--help`, `--version`, `--man` or `--completions` asks for. */
export function requestedPage({ options, words }: Invocation): string | undefined {
  if (options.help) {
    const text = loadPages()[words.includes('--help') ? 'help' : 'shortHelp'];
    return text.replace(/^[A-Z].*:$/gm, (heading) => paint('bold', heading));
  }
  const page = options.version ? 'version' : options.man ? 'man' : options.completions;
  return page && loadPages()[page];
}
