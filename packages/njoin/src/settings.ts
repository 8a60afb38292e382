import { codePageDecoder, parseDelimiter, type Source, type TableOptions } from '@npaths/content';
import { display, NpathsError, Problems } from '@npaths/core/internal/paths';
import { Template, type Entry, type Scope } from '@npaths/kit/template';
import type { Options } from './cli.js';

export type Mode = 'bytes' | 'lines' | 'header' | 'csv' | 'on' | 'paste';

/** The options, resolved before any file is read. */
export interface Settings extends TableOptions {
  readonly mode: Mode;
  readonly between: string | undefined;
  readonly sourceColumn: { readonly name: string; readonly template: MemberTemplate } | undefined;
  readonly columnPrefix: MemberTemplate | undefined;
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };

export function parseSettings(options: Options, scope: Scope): Settings {
  const { between, 'source-column': source, 'column-prefix': prefix } = options;
  if (options.encoding !== undefined) codePageDecoder(options.encoding);
  return {
    mode: modeOf(options),
    delimiter: parseDelimiter(options.delimiter),
    noQuotes: options['no-quotes'],
    headerLines: options['no-header'] ? 0 : options['header-lines'],
    skipsTitle: options['skip-title'] ?? false,
    between: between?.replace(/\\([nrt\\])/g, (_, letter: string) => ESCAPES[letter]!),
    sourceColumn: source === undefined ? undefined : parseSourceColumn(source, scope),
    columnPrefix: prefix === undefined ? undefined : new MemberTemplate(prefix, scope, '--column-prefix'),
  };
}

/** A template that is filled in for each member of a group, where `{n}` counts the members. */
export class MemberTemplate {
  private readonly template: Template;

  constructor(source: string, scope: Scope, option: string) {
    this.template = new Template(source, { ...scope, hasCounter: true }, option);
  }

  async fill(members: readonly Source<Entry>[]): Promise<string[]> {
    await this.template.load(members.map(({ entry }) => entry));
    const problems = new Problems();
    const texts = members.map(({ entry, path }, index) => {
      const context = { entry, name: entry.name, n: BigInt(index + 1), total: members.length };
      return problems.attempt(path, () => this.template.text(context))!;
    });
    problems.throwIfAny();
    return texts;
  }
}

function modeOf(options: Options): Mode {
  if (options.on !== undefined) return 'on';
  if (options.csv) return 'csv';
  if (options.paste) return 'paste';
  if (options.header || options['drop-header'] || options['header-lines']) return 'header';
  return options.lines ? 'lines' : 'bytes';
}

function parseSourceColumn(text: string, scope: Scope): Settings['sourceColumn'] {
  const [, name, template = '{path}'] = /^([^={]+)(?:=(.*))?$/s.exec(text) ?? [];
  if (name === undefined)
    throw new NpathsError(`--source-column expected a name, as in file or 'file={stem}', got ${display(text)}`);
  return { name, template: new MemberTemplate(template, scope, '--source-column') };
}
