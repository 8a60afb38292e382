import { findDoubt, type Doubt } from '@npaths/content';
import { pathError, shown, type Path } from '@npaths/core/internal/paths';
import type { Reader } from './reader.js';
import type { CsvTable } from './table.js';

/** Notices where keeping only one header may lose or misplace something, in the tables of one output. */
export class HeaderWatch {
  private first: { path: Path; comments: string } | undefined;
  private firstDoubt: (Doubt & { path: Path }) | undefined;
  private firstWithOtherComments: Path | undefined;
  /** Judging a header takes longer than merging a small file, so a run of equal ones is judged once. */
  private lastSure: string | undefined;

  constructor(private readonly reader: Reader) {}

  add({ text: { path }, names, layout, comments }: CsvTable): void {
    const { omitted, settings } = this.reader;
    if (settings.headerLines !== undefined) return;
    this.first ??= { path, comments };
    if (comments !== '' && comments !== this.first.comments) {
      this.firstWithOtherComments ??= path;
      omitted.set(path, 'its comments were left out');
    }
    const header = names!.join();
    const doubt = header === this.lastSure ? undefined : findDoubt(layout);
    if (doubt === undefined) this.lastSure = header;
    else this.firstDoubt ??= { ...doubt, path };
    if (doubt && doubt.kind !== 'more names') omitted.set(path, 'what was taken for its header may be a row');
  }

  /** Where columns differ, matching them by names that are none would scramble the rows. */
  report(haveColumnsDiffered: boolean): void {
    const { reader, first, firstDoubt: doubt, firstWithOtherComments: other } = this;
    if (doubt && doubt.kind !== 'more names' && haveColumnsDiffered) throw pathError(doubt.path, doubt.message);
    if (doubt) reader.warn(doubt.path, doubt.message);
    if (other !== undefined)
      reader.warn(
        other,
        `its comments differ from those of ${shown(first!.path)}, and are left out; --skip-title drops all comments`,
      );
  }
}
