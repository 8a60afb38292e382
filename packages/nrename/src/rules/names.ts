import { FileBlocks, openText, withBlocks } from '@npaths/content';
import { NpathsError, pathError, pathOf, plural, shown, type Path } from '@npaths/core/internal/paths';
import { STDIN } from '@npaths/core/internal/system';
import { textVariable, type Entry, type VariableHelp, type VariableRow } from '@npaths/kit/template';
import type { RenameInvocation } from '../cli.js';

const MAX_BYTES = 256 * 2 ** 20;
const QUOTED_CELL = /^"(?:[^"]|"")*"/;

export const LISTED_HELP: VariableHelp = { usage: '{listed}', describe: 'Its line of the list, with --names' };

/** `--names`: the lines of a file, one for each path. */
export class NameList {
  readonly variable: VariableRow;
  private readonly lines = new Map<Entry, string>();

  constructor(
    private readonly file: Path,
    private readonly invocation: RenameInvocation,
  ) {
    if (file === '-' && invocation.operands.length === 0)
      throw new NpathsError('--names - reads the new names from stdin, so give the paths as operands');
    const listed = textVariable(({ entry }) => this.lineOf(entry), { kind: 'tag' });
    this.variable = { ...LISTED_HELP, find: (name) => (name === 'listed' ? listed : undefined) };
  }

  /** Gives out the lines in order. With `--pair`, each entry stands for its pair. */
  async assign(entries: readonly Entry[]): Promise<void> {
    const { file, invocation } = this;
    const lines = await readLines(file, invocation);
    if (lines.length !== entries.length) {
      const counts = `${plural(lines.length, 'name')} for ${plural(entries.length, invocation.options.pair ? 'pair' : 'path')}`;
      const self = entries.some((entry) => pathOf(entry) === file) ? ', one of which is the list itself' : '';
      throw pathError(file === '-' ? 'stdin' : file, `has ${counts}${self}; nothing was changed`);
    }
    entries.forEach((entry, index) => this.lines.set(entry, lines[index]!));
  }

  /** A line is one name, and makes no folders. */
  lineOf(entry: Entry): Path {
    return this.lines.get(entry)!.replaceAll('/', '_');
  }
}

async function readLines(file: Path, { options, watcher, reporter }: RenameInvocation): Promise<string[]> {
  const meter = { watcher, done: 0, total: 0 };
  const blocks = file === '-' ? new FileBlocks(STDIN, 'stdin', meter) : FileBlocks.open(file, meter);
  const content = await withBlocks(await openText(blocks, file, 'nrename --names', options.encoding), async (text) => {
    const pieces: Buffer[] = [];
    for (let block = await text.read(), length = 0; block; block = await text.read()) {
      length += block.length;
      if (length > MAX_BYTES) throw pathError(file, `is too large (the limit is ${MAX_BYTES / 2 ** 20} MiB)`);
      pieces.push(Buffer.from(block));
    }
    return text.decode(Buffer.concat(pieces));
  });
  if (content.includes('\0')) return content.split('\0').filter(Boolean);
  if (!content.isWellFormed())
    reporter.note(`${shown(file)} is not UTF-8, so its names are taken as bytes; --encoding names its code page`);
  // DOS ends a text with Ctrl-Z.
  const lines = content
    .replace(/\x1a$/, '')
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  return (/\.[ct]sv$/i.test(file) ? readColumn(file, lines) : lines).filter(Boolean);
}

/** A spreadsheet quotes some cells, and may save empty columns. In a plain list, quotes may be part of a title. */
function readColumn(file: Path, lines: readonly string[]): string[] {
  const rows = lines.map((line) => line.replace(/(?<![,;\t])[,;\t]+$/, '')).filter(Boolean);
  if (rows.length > 0 && rows.every((row) => /[,;\t]/.test(row.replace(QUOTED_CELL, ''))))
    throw pathError(file, 'has several columns; --map reads old and new paths, and a .txt file is read by whole lines');
  return rows.map((row) => (row.replace(QUOTED_CELL, '') === '' ? row.slice(1, -1).replaceAll('""', '"').trim() : row));
}
