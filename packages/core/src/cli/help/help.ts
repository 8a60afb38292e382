import { STDOUT } from '../../system/io.js';
import type { Command } from '../command.js';
import type { Option } from '../option.js';
import { columnsOf } from '../terminal.js';

const MAX_COLUMNS = 100;

/** Examples first, then the options under their headings, laid out by yargs. */
export async function helpText(command: Command): Promise<string> {
  const { default: yargs } = await import('yargs');
  const layout = yargs([])
    .help(false)
    .version(false)
    .detectLocale(false)
    .wrap(Math.min(MAX_COLUMNS, columnsOf(STDOUT)));
  for (const [heading, options] of Object.entries(command.options)) {
    for (const [name, option] of Object.entries(options)) {
      layout.option(withPlaceholder(name, option), {
        alias: option.short,
        describe: option.describe,
        group: `${heading}:`,
      });
    }
  }
  const sections = [
    `${command.name}: ${command.summary}`,
    ['Examples:', ...command.examples.flatMap(([purpose, line]) => [`  # ${purpose}`, `  ${line}`])].join('\n'),
    [
      'Usage:',
      ...command.usage.map((line) => `  ${line}`),
      '  With no PATH, the list of paths is read from stdin.',
    ].join('\n'),
    // yargs takes the short option 0 for a long one.
    (await layout.getHelp())
      .trim()
      .replace(/^ +--null, +--?0 |^ +--?0, --null /m, (cell) => '  -0, --null'.padEnd(cell.length)),
  ];
  return `${sections.join('\n\n')}\n`;
}

export function withPlaceholder(name: string, { placeholder }: Option): string {
  return placeholder === undefined ? name : `${name} ${placeholder}`;
}
