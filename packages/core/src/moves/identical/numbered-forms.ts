import type { Path } from '../../paths/bytes.js';
import type { Folder } from '../../paths/folder.js';
import { extensionStart } from '../../paths/name.js';
import { getOrAdd, groupBy } from '../../system/collections.js';

export interface NumberedForm {
  readonly name: Path;
  /** 1 for the plain name. */
  readonly count: number;
}

const NUMBER = /_([2-9]|[1-9]\d{1,14})(?!\d)/g;

/** The names in one folder, by the name that `--on-conflict number` would have made them from. */
export class NumberedForms {
  private readonly names: Path[];
  private readonly byPlainName = new Map<Path, (NumberedForm & { at: number })[]>();
  private byStem: Map<Path, Path[]> | undefined;

  constructor(private readonly folder: Folder) {
    this.names = folder.names();
    for (const name of this.names) {
      for (const { 0: number, 1: digits, index: at } of name.matchAll(NUMBER)) {
        const plain = folder.key(name.slice(0, at) + name.slice(at + number.length));
        getOrAdd(this.byPlainName, plain, () => []).push({ name, count: Number(digits), at });
      }
    }
  }

  /**
   * The name itself and its numbered forms, as far as they exist, lowest first. The stem of `a.jpg.xmp` is `a` if it
   * comes with its picture and `a.jpg` if not, so one name may have several.
   */
  of(name: Path, stemLengths: ReadonlySet<number>): NumberedForm[] {
    const numbered = this.byPlainName.get(this.folder.key(name))?.filter(({ at }) => stemLengths.has(at)) ?? [];
    return [
      ...(this.folder.has(name) ? [{ name, count: 1 }] : []),
      ...numbered.sort((one, other) => one.count - other.count),
    ];
  }

  withStem(stem: Path): readonly Path[] {
    this.byStem ??= groupBy(this.names, (name) => this.folder.key(name.slice(0, extensionStart(name))));
    return this.byStem.get(this.folder.key(stem)) ?? [];
  }
}
