import {
  asDir,
  canonical,
  display,
  isAbsolute,
  nameStart,
  pathError,
  pathOf,
  pathRules,
  type Path,
  type Spelled,
} from '@npaths/core/internal/paths';
import type { Context, Entry, Scope } from './context.js';
import { stemLength } from './facts.js';
import { Template } from './template.js';

// A typed extension, a variable after a dot, or a variable that holds the old extension.
const GIVES_EXTENSION = /\.(?:[^./{}]+|\{[^{}]*\})$|[{?](?:ext|name|path)[}:|?]/;

/** Where `--to` and `--into` put a file. */
export class Destination {
  readonly to: Template | undefined;
  readonly into: Template | undefined;
  private mayDropExtension: boolean;

  constructor({ to, into }: { to?: string; into?: string }, scope: Scope) {
    this.to = to === undefined ? undefined : new Template(to, scope, '--to');
    this.into = into === undefined ? undefined : new Template(into, scope, '--into');
    this.mayDropExtension = to !== undefined && !GIVES_EXTENSION.test(to);
  }

  uses(variable: string): boolean {
    return Boolean(this.to?.uses(variable) || this.into?.uses(variable));
  }

  async load(entries: readonly Entry[]): Promise<void> {
    await this.to?.load(entries);
    await this.into?.load(entries);
  }

  /** `subfolder` is what earlier rules have put before the name. */
  spell(context: Context, subfolder: Path = ''): Spelled {
    const target = this.preview(context, subfolder);
    if (this.mayDropExtension) this.noteDroppedExtension(context, target.name);
    return target;
  }

  /** As `spell`, for a name that may never be made, and so gets no note. */
  preview(context: Context, subfolder: Path = ''): Spelled {
    const { entry } = context;
    const relative = canonical(subfolder + (this.to?.path(context) ?? context.name));
    const cut = nameStart(relative);
    const name = relative.slice(cut);
    const beneath = relative.slice(0, cut);
    if (this.to?.startsWithPath && this.into === undefined) {
      // `{dir}` reads `.` for a bare name, which should not change the spelling.
      return { dir: entry.dir === '' && beneath === './' ? '' : beneath, name };
    }
    if (isAbsolute(beneath) && !this.to?.startsWithPath) {
      throw pathError(
        pathOf(entry),
        `the new name ${display(relative)} starts with ${pathRules.rootOf(beneath)}; name another folder with --into`,
      );
    }
    return { dir: this.base(context) + beneath, name };
  }

  private noteDroppedExtension({ entry, name: oldName }: Context, name: Path): void {
    const extension = oldName.slice(stemLength(entry, oldName));
    if (extension === '') return;
    // The first file with an extension settles it. If that one keeps it, as through a group, not all are dropped.
    this.mayDropExtension = false;
    if (!name.toLowerCase().endsWith(extension.toLowerCase()))
      this.to!.scope.note(
        `--to gives no extension, so ${display(oldName)} becomes ${display(name)}; add {ext} to keep it`,
      );
  }

  private base(context: Context): Path {
    if (this.into === undefined) return context.entry.dir;
    const folder = canonical(this.into.path(context));
    // {subdir} is empty at the top of a tree.
    if (folder === '' && !this.into.uses('subdir'))
      throw pathError(pathOf(context.entry), '--into gives an empty name');
    return asDir(folder);
  }
}
