import { getOrAdd } from '@npaths/core/internal';

// Six digits tell a million names apart.
const MAX_WINDOW = 6;

/** Narrows a search for texts within names. Without it, each of n patterns would be tried on each of n names. */
export class SubstringIndex {
  /** For each length of window, the names by the hash of each window that they hold. Made when first needed. */
  private readonly tables = new Map<number, string[][]>();

  constructor(private readonly names: ReadonlyMap<string, unknown>) {}

  /** The names that hold all these texts, in any case, and a few that do not. */
  mayHoldAll(texts: readonly string[]): Iterable<string> {
    const folded = texts.map(foldCase);
    const window = Math.min(MAX_WINDOW, Math.max(...folded.map(({ length }) => length)));
    if (window === 0 || this.names.size === 0) return this.names.keys();
    const table = getOrAdd(this.tables, window, () => this.makeTable(window));
    return folded
      .flatMap((text) => slotsOf(text, window, table.length))
      .map((slot) => table[slot]!)
      .reduce((shortest, names) => (names.length < shortest.length ? names : shortest));
  }

  private makeTable(window: number): string[][] {
    const table = Array.from({ length: this.names.size }, (): string[] => []);
    for (const name of this.names.keys())
      for (const slot of slotsOf(foldCase(name), window, table.length))
        if (table[slot]!.at(-1) !== name) table[slot]!.push(name);
    return table;
  }
}

function slotsOf(text: string, window: number, slotCount: number): number[] {
  const slots: number[] = [];
  for (let start = 0; start + window <= text.length; start++) {
    let hash = 0;
    for (let at = start; at < start + window; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    slots.push((hash >>> 2) % slotCount);
  }
  return slots;
}

/** The lower case of Σ depends on where in a word it stands. */
function foldCase(text: string): string {
  return text.toLowerCase().replaceAll('ς', 'σ');
}
