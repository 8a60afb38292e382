import { encodingNamed, parseDelimiter, type Source, type TableOptions } from '@npaths/content';
import { display, mapEach, NpathsError } from '@npaths/core/internal';
import { Template, type Entry, type Scope } from '@npaths/kit/template';
import type { Options } from './cli.js';

/** With `auto`, the files decide. */
export type Mode = 'auto' | 'bytes' | 'lines' | 'header' | 'csv' | 'on' | 'paste';

/** The options, resolved before any file is read. */
export interface Settings extends TableOptions {
  readonly mode: Mode;
  readonly between: string | undefined;
  readonly sourceColumn: { readonly name: string; readonly template: InputTemplate } | undefined;
  readonly columnPrefix: InputTemplate | undefined;
}

// A spreadsheet may cut a cell at another delimiter than the table's.
const FORMULA_START = /(?<=^|[,;\t\r\n])(?= *[-+=@])/g;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };

export function parseSettings(options: Options, scope: Scope): Settings {
  const { between, 'source-column': source, 'column-prefix': prefix } = options;
  if (options.encoding !== undefined) encodingNamed(options.encoding);
  return {
    mode: modeOf(options),
    delimiter: parseDelimiter(options.delimiter),
    noQuotes: options['no-quotes'],
    headerLines: options['no-header'] ? 0 : options['header-lines'],
    knownNames: options.on?.split(/[,=]/),
    between: between?.replace(/\\([nrt\\])/g, (_, letter: string) => ESCAPES[letter]!),
    sourceColumn: source === undefined ? undefined : parseSourceColumn(source, scope),
    columnPrefix: prefix === undefined ? undefined : new InputTemplate(prefix, scope, '--column-prefix'),
  };
}

/** A template that is filled in for each input of a group, where `{n}` counts the inputs. */
export class InputTemplate {
  private readonly template: Template;

  constructor(source: string, scope: Scope, option: string) {
    this.template = new Template(source, { ...scope, hasCounter: true }, option);
  }

  async fill(inputs: readonly Source<Entry>[]): Promise<string[]> {
    const entries = inputs.map(({ entry }) => entry);
    await this.template.load(entries);
    return mapEach(entries, (entry, index) =>
      withoutFormula(this.template.text({ entry, name: entry.name, n: BigInt(index + 1), total: inputs.length })),
    );
  }
}

/** A spreadsheet runs a cell that starts with =, +, - or @, unless an apostrophe stands before that. */
function withoutFormula(text: string): string {
  return /^[-+]?[\d.]+$/.test(text) ? text : text.replace(FORMULA_START, "'");
}

function modeOf(options: Options): Mode {
  if (options.on !== undefined) return 'on';
  if (options.csv || options.union || options['source-column'] !== undefined) return 'csv';
  if (options.paste) return 'paste';
  if (options.header || options['drop-header'] || options['header-lines']) return 'header';
  if (options['no-header'] || options['skip-title'] || options['no-quotes'] || options.delimiter) return 'csv';
  return options.lines ? 'lines' : options.bytes ? 'bytes' : 'auto';
}

function parseSourceColumn(text: string, scope: Scope): Settings['sourceColumn'] {
  const [, name, template = '{path}'] = /^([^={]+)(?:=(.*))?$/s.exec(text) ?? [];
  if (name === undefined)
    throw new NpathsError(`--source-column expected a name, as in file or 'file={stem}', got ${display(text)}`);
  return { name, template: new InputTemplate(template, scope, '--source-column') };
}
