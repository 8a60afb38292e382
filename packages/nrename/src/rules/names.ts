import { forEachLine } from '@npaths/content';
import { NpathsError, pathError, pathOf, plural, type Path } from '@npaths/core/internal';
import { textVariable, type Entry, type VariableRow } from '@npaths/kit/template';
import { LISTED_HELP, type RenameInvocation } from '../cli.js';

const QUOTED_CELL = /^"(?:[^"]|"")*"/;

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

async function readLines(path: Path, { options, watcher }: RenameInvocation): Promise<string[]> {
  const lines: string[] = [];
  await forEachLine({ path, option: 'nrename --names', encoding: options.encoding, watcher }, (line, _, isExact) =>
    lines.push(isExact ? line : line.trim()),
  );
  return /\.[ct]sv$/i.test(path) ? readColumn(path, lines).filter(Boolean) : lines;
}

/** A spreadsheet quotes some cells, and may save empty columns. In a plain list, quotes may be part of a title. */
function readColumn(file: Path, lines: readonly string[]): string[] {
  const rows = lines.map((line) => line.replace(/(?<![,;\t])[,;\t]+$/, '')).filter(Boolean);
  if (rows.length > 0 && rows.every((row) => /[,;\t]/.test(row.replace(QUOTED_CELL, ''))))
    throw pathError(file, 'has several columns; --map reads old and new paths, and a .txt file is read by whole lines');
  return rows.map((row) => (row.replace(QUOTED_CELL, '') === '' ? row.slice(1, -1).replaceAll('""', '"').trim() : row));
}
