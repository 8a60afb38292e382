import {
  detectLayout,
  findTop,
  hasCrLineEnds,
  isFilled,
  parseRow,
  readHeaded,
  readRecords,
  readTable,
  Records,
  unquotedDialect,
  usedWidth,
  withBlocks,
  withoutLineEnd,
  type Headed,
  type Table,
} from '@npaths/content';
import { pathError, toBytes } from '@npaths/core/internal';
import type { Input } from './input-files.js';
import type { InputReader, InputText, JoinContext } from './input-reader.js';

/** An input whose top has been read. */
export interface InputLines extends Headed {
  readonly text: InputText;
}

export interface InputTable extends InputLines, Table {
  /** Whether its start has quotes. With `all`, every name is quoted, as by programs that quote all text. */
  readonly quotes: 'none' | 'some' | 'all';
  /** The number of columns, which is 0 for a file that is empty. */
  readonly width: number;
}

const BLANK_OR_SEP_LINE = /^(?:[\s,;|"]*|"?sep=.*)$/i;

export async function openCsv(input: Input, reader: InputReader): Promise<InputTable> {
  const text = await reader.open(input, 'table');
  const table = await readTable(text, reader.context.settings, reader.model);
  reader.model ??= table.model;
  return describe(text, table);
}

/** For `--header` and `--drop-header`. */
export async function openLines(input: Input, reader: InputReader): Promise<InputLines> {
  const text = await reader.open(input, 'table');
  const headed = await readHeaded(text, reader.context.settings, reader.model);
  reader.model ??= headed.model;
  return Object.assign(headed, { text });
}

/** Lines whose fields are split at tabs if the first line or most lines have one, and otherwise at blanks. */
export async function openFields(input: Input, reader: InputReader, hasHeader: boolean): Promise<InputTable> {
  const { settings, options } = reader.context;
  const text = await reader.open(input, 'table');
  const lines = text
    .decode(text.sample)
    .split(/\r\n?|\n/)
    .filter(isFilled);
  const hasTabs = lines[0]?.includes('\t') || lines.filter((line) => line.includes('\t')).length > lines.length / 2;
  const delimiter = settings.delimiter ?? (hasTabs ? '\t' : ' ');
  if (hasHeader && delimiter !== ' ')
    return describe(text, await readTable(text, { ...settings, delimiter, noQuotes: true }));
  const dialect = { ...unquotedDialect(delimiter, hasCrLineEnds(text)), splitsAtBlanks: delimiter === ' ' };
  const records = new Records(text, dialect);
  const titleCount = options['skip-title'] ? findTop(detectLayout(text, { noQuotes: true }).rows).start : 0;
  const top = await readRecords(records, hasHeader ? titleCount + (settings.headerLines ?? 1) : 0);
  const fields = parseRow(text, dialect, top.at(-1) ?? toBytes(lines[0] ?? '')).texts();
  const rows = lines.length > 0 ? [{ index: 0, line: 1, fields }] : [];
  const header = { names: hasHeader ? fields : undefined, namesAt: top.length - 1, isHeaderAssumed: false };
  return describe(text, { dialect, declaresDelimiter: false, rows, records, top, titleCount, ...header });
}

/** Which lines above the rows an output gets: the first file's, unless an option drops them. */
export class KeptTop {
  private kept: Set<string> | undefined;

  constructor(private readonly context: JoinContext) {}

  /** Marks a file that has more there than its column names and the lines that are kept. */
  add(opened: InputLines & { namesAt?: number }, keptIndexes: readonly number[] = this.indexesIn(opened)): void {
    const { text, top, titleCount, namesAt = titleCount } = opened;
    const lineAt = (index: number): string => withoutLineEnd(text.decode(top[index]!));
    const kept = (this.kept ??= new Set(keptIndexes.map(lineAt)));
    const isLost = (index: number): boolean =>
      index !== namesAt && !kept.has(lineAt(index)) && !BLANK_OR_SEP_LINE.test(lineAt(index));
    if ([...top.keys()].some(isLost)) this.context.omitted.set(text.path, 'lines above its rows were left out');
  }

  indexesIn({ top, titleCount, declaresDelimiter }: InputLines & { declaresDelimiter?: boolean }): number[] {
    const { 'drop-header': dropsHeader, 'skip-title': skipsTitle } = this.context.options;
    const isKept = (index: number): boolean =>
      !skipsTitle || index >= titleCount || (index === 0 && declaresDelimiter!);
    return dropsHeader ? [] : [...top.keys()].filter(isKept);
  }
}

/** Reads inputs twice: the start of each before anything is written, and then all. A pipe stays open in between. */
export class TwoPasses<Opened extends InputLines> {
  /** A pipe, or the header that a file had. */
  private readonly previews = new Map<Input, Opened | string>();
  private lastHeader = '';

  constructor(
    private readonly reader: InputReader,
    private readonly open: (input: Input) => Promise<Opened>,
  ) {}

  async preview(input: Input): Promise<Opened> {
    const opened = await this.reader.context.files.sources.unmetered(() => this.open(input));
    if (input.isRereadable) opened.text.close();
    // Equal headers share one string, as there may be 100,000.
    const header = headerOf(opened);
    if (header !== this.lastHeader) this.lastHeader = header;
    this.previews.set(input, input.isRereadable ? this.lastHeader : opened);
    return opened;
  }

  async read<T>(input: Input, use: (opened: Opened) => Promise<T>): Promise<T> {
    const preview = this.previews.get(input)!;
    const opened = typeof preview === 'string' ? await this.open(input) : preview;
    return withBlocks(opened.text, () => {
      if (typeof preview === 'string' && headerOf(opened) !== preview)
        throw pathError(input.path, 'its header changed while njoin was running');
      return use(opened);
    });
  }
}

function headerOf({ top }: InputLines): string {
  return top.map((record) => record.toString('latin1')).join('');
}

function describe(text: InputText, table: Table): InputTable {
  const { dialect, names, namesAt, top, rows } = table;
  const isEmpty = rows.length === 0 && !names?.some(isFilled) && text.isSampleWhole;
  const header = names && top[namesAt]?.includes('"') ? parseRow(text, dialect, top[namesAt]) : undefined;
  const width = names?.length ?? Math.max(rows[0]?.fields.length ?? 1, ...rows.map(({ fields }) => usedWidth(fields)));
  const quotesAll = header && names!.every((name, index) => name === '' || header.isQuoted(index));
  const quotes = quotesAll ? 'all' : text.sample.includes('"') ? 'some' : 'none';
  return Object.assign(table, { text, quotes, width: isEmpty ? 0 : width } as const);
}
