import type { Command } from '@npaths/kit/cli';
import { withPlaceholder, type Section } from './sections.js';

export function manPage(
  { name, summary, usage, examples, options }: Command,
  sections: readonly Section[],
  version: string,
): string {
  const lines = [
    `.TH ${name.toUpperCase()} 1 "" "npaths ${version}" "User Commands"`,
    '.SH NAME',
    `${name} \\- ${escape(summary)}`,
    '.SH SYNOPSIS',
    '.nf',
    ...usage.map(escape),
    '.fi',
    '.SH DESCRIPTION',
    'Paths are the operands or, with none, the list on stdin, delimited by NULs or newlines.',
    'Results go to stdout and messages to stderr.',
    '.SH EXAMPLES',
    ...examples.flatMap(([purpose, line]) => [
      '.PP',
      `${escape(purpose)}:`,
      '.RS 4',
      '.nf',
      escape(line),
      '.fi',
      '.RE',
    ]),
    '.SH OPTIONS',
    ...Object.entries(options).flatMap(([heading, group]) => [
      `.SS ${escape(heading)}`,
      ...Object.entries(group).flatMap(([long, option]) => [
        '.TP',
        `\\fB${escape(`${option.short ? `-${option.short}, ` : ''}--${withPlaceholder(long, option)}`)}\\fR`,
        escape(option.describe),
      ]),
    ]),
    ...sections.flatMap(({ heading, introduction, rows }) => [
      `.SH ${heading.toUpperCase()}`,
      escape(introduction),
      ...rows.flatMap(([term, meaning]) => ['.TP', `\\fB${escape(term)}\\fR`, escape(meaning)]),
    ]),
    '.SH ENVIRONMENT',
    '.TP',
    '\\fBNO_COLOR\\fR',
    escape('Turns colour off, unless --color always is given.'),
    '.TP',
    '\\fBNPATHS_DEBUG\\fR',
    'Prints the stack of an error.',
    '.SH EXIT STATUS',
    escape('0 when done, 1 when nseq-missing finds a gap, and 2 on any error or doubt.'),
  ];
  return `${lines.join('\n')}\n`;
}

/** roff would turn these into typographic characters, which a shell does not take. */
function escape(text: string): string {
  const escapes: Record<string, string> = { '\\': '\\e', '-': '\\-', "'": '\\(aq', '^': '\\(ha', '~': '\\(ti' };
  return text.replace(/[\\\-'^~]/g, (character) => escapes[character]!).replace(/^\./gm, '\\&.');
}
