import yargs, { type Argv } from 'yargs';
import type { Command } from '@npaths/kit/cli';
import { optionsOf, withPlaceholder, type Section } from './sections.js';

const COLUMNS = 80;
const SHORT_HELP_LINES = 24;
const TERM_LINE = /\S.{0,23}(?= |$)|\S+/g;

/** For `--help`: examples first, then every option under its heading, then the reference tables. */
export async function fullHelp(command: Command, sections: readonly Section[]): Promise<string> {
  const tables = await Promise.all(sections.map(layOutSection));
  return joinBlocks([...opening(command, command.examples.length), await layOutOptions(command.options), ...tables]);
}

/** For `-h`: the main options, and as many examples as then fit a screen. */
export async function shortHelp(command: Command, names: readonly string[]): Promise<string> {
  const known = new Map(optionsOf(command));
  const options = await layOutOptions({
    'Main options': Object.fromEntries(names.map((name) => [name, known.get(name)!])),
  });
  const footer = `${command.name} --help lists all options, and the variables and filters.`;
  const texts = command.examples.map((_, index) => joinBlocks([...opening(command, index + 1), options, footer]));
  return texts.findLast((text) => text.split('\n').length - 1 <= SHORT_HELP_LINES) ?? texts[0]!;
}

function opening({ name, summary, examples, usage }: Command, exampleCount: number): string[] {
  const exampleLines = examples
    .slice(0, exampleCount)
    .flatMap(([purpose, line]) => [`# ${purpose}`, ...line.split('\n')]);
  return [
    `${name}: ${summary}`,
    ['Examples:', ...exampleLines].join('\n  '),
    ['Usage:', ...usage, 'With no PATH, the list of paths is read from stdin.'].join('\n  '),
  ];
}

async function layOutOptions(groups: Command['options']): Promise<string> {
  const layout = createLayout();
  for (const [heading, options] of Object.entries(groups)) {
    for (const [name, option] of Object.entries(options)) {
      layout.option(withPlaceholder(name, option), {
        alias: option.short,
        describe: option.describe,
        group: `${heading}:`,
      });
    }
  }
  // yargs takes the short option 0 for a long one.
  return (await layout.getHelp())
    .trim()
    .replace(/^ +--null, +--?0 |^ +--?0, --null /m, (cell) => '  -0, --null'.padEnd(cell.length));
}

/** yargs has no table of its own but that of examples, which has the two columns that are needed. */
async function layOutSection({ heading, introduction, rows }: Section): Promise<string> {
  const layout = createLayout();
  for (const [terms, meaning] of rows) {
    // One long row would narrow the second column of them all.
    terms.match(TERM_LINE)!.forEach((line, index) => layout.example(line, index === 0 ? meaning : ''));
  }
  const table = (await layout.getHelp()).trim().replace(/^Examples:\n/, '');
  return `${heading}:\n  ${introduction}\n${table}`;
}

function createLayout(): Argv {
  return yargs([]).scriptName('').help(false).version(false).detectLocale(false).wrap(COLUMNS);
}

function joinBlocks(blocks: readonly string[]): string {
  return `${blocks.join('\n\n')}\n`;
}
