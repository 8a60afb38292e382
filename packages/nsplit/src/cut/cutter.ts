import type { Part, Parts } from '../parts/parts.js';

/** Writes parts one after another. A part is made by its first byte, so none is empty by accident. */
export class Cutter {
  protected part: Part | undefined;
  /** Gives the next part. */
  open: () => Part = () => this.parts.add();

  constructor(protected readonly parts: Parts) {}

  write(bytes: Buffer, start?: number, end?: number): void {
    this.parts.write((this.part ??= this.open()), bytes, start, end);
  }

  /** Ends the part. With `next`, the following one exists even if it stays empty. */
  cut(next?: Part): void {
    this.part = next;
  }

  /** Called at the end of the source. */
  finish(): void {
    this.cut();
  }
}
