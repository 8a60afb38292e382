import { encodingHint, isFilled, listColumns, looseName, usedWidth } from '@npaths/content';
import { groupBy, Problems, shown, type Path } from '@npaths/core/internal';
import type { InputTable } from '../read/table.js';

const ABSENT = -1;

/** The columns of a merged table: the first file's and, with `--union`, those that later files add. */
export class Columns {
  readonly names: string[] = [];
  readonly problems = new Problems();
  private firstPath: Path | undefined;

  constructor(private readonly takesUnion: boolean) {}

  add({ names = [], text, rows }: InputTable): void {
    if (this.firstPath === undefined) {
      this.firstPath = text.path;
      for (const name of names) this.names.push(name);
      return;
    }
    // Excel adds columns with no name and no values at the end.
    const width = Math.max(usedWidth(names), ...rows.map(({ fields }) => usedWidth(fields)));
    const positions = this.positionsIn(names);
    const matched = new Set(positions);
    const extra = names.slice(0, width).filter((_, index) => !matched.has(index));
    const lacking = this.names.slice(0, usedWidth(this.names)).filter((_, index) => positions[index] === ABSENT);
    if (this.takesUnion) for (const name of extra) this.names.push(name);
    else if (extra.length + lacking.length > 0) {
      const differences = [
        extra.length > 0 && `has ${extra.some(isFilled) ? listColumns(extra) : 'values in a column with no name'}`,
        lacking.length > 0 && `lacks ${listColumns(lacking)}`,
      ];
      const cause = `its columns differ from those of ${shown(this.firstPath)}: it ${differences.filter(Boolean).join(' and ')}`;
      this.problems.add(
        text.path,
        cause + encodingHint([...extra, ...lacking]),
        '--union keeps the columns of all files, and --bytes joins them as they are.',
      );
    }
  }

  /** For each column, where it is among `names`. Exact matches come first, and a repeated name matches in order. */
  positionsIn(names: readonly string[]): number[] {
    const columns = this.names;
    if (columns.length === names.length && columns.every((column, index) => column === names[index]))
      return [...columns.keys()];
    const positions = columns.map(() => ABSENT);
    for (const normalize of [String, looseName]) {
      const matched = new Set(positions);
      const unmatched = [...names.keys()].filter((index) => !matched.has(index));
      const free = groupBy(unmatched.reverse(), (index) => normalize(names[index]!));
      columns.forEach((column, index) => {
        if (positions[index] === ABSENT) positions[index] = free.get(normalize(column))?.pop() ?? ABSENT;
      });
    }
    return positions;
  }
}
