import {
  asDir,
  canonical,
  display,
  isAbsolute,
  isSpecialName,
  nameStart,
  pathError,
  pathOf,
  pathRules,
  splitPath,
  type Path,
  type Spelled,
} from '@npaths/core/internal';
import type { Context, Entry, Scope } from './context.js';
import { Template } from './template.js';

/** Where `--to` and `--into` put a file. */
export class Destination {
  readonly to: Template | undefined;
  readonly into: Template | undefined;
  private readonly typed: string;

  constructor({ to, into }: { to?: string; into?: string }, scope: Scope) {
    this.to = to === undefined ? undefined : new Template(to, scope, '--to');
    this.into = into === undefined ? undefined : new Template(into, scope, '--into');
    this.typed = `${this.into?.typed}/${this.to?.typed}`;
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
    // Only this template's own values are checked. Substitutions check theirs.
    refuseHidden(pathOf(target), this.typed, context.entry.dir + subfolder + context.name, context.entry);
    return target;
  }

  /** As `spell`, for a name that may never be made, and so is not checked. */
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

  private base(context: Context): Path {
    if (this.into === undefined) return context.entry.dir;
    const folder = canonical(this.into.path(context));
    // {subdir} is empty at the top of a tree.
    if (folder === '' && !this.into.uses('subdir'))
      throw pathError(pathOf(context.entry), '--into gives an empty name');
    return asDir(folder);
  }
}

/** Refuses a name in `path` that starts with a dot, unless that dot was typed, or `oldPath` was hidden there too. */
export function refuseHidden(path: Path, typed: string, oldPath: Path, entry: Entry): void {
  if (!/(?:^|\/)\.[^/]/.test(path) || splitPath(oldPath).name.startsWith('.')) return;
  const typedStarts = typed.split('/').filter((name) => name.startsWith('.') && !isSpecialName(name));
  const oldFolders = `${entry.folder.path}/${oldPath}`.split('/');
  const hidden = path.split('/').find((name, at, names) => {
    if (!name.startsWith('.') || isSpecialName(name) || (at < names.length - 1 && oldFolders.includes(name)))
      return false;
    return !typedStarts.some((start) => name.startsWith(start.split('\0')[0]!));
  });
  if (hidden === undefined) return;
  throw pathError(
    pathOf(entry),
    `the new name ${display(hidden)} would be hidden, as a value is empty or starts with a dot; put text before it, or use the filter default`,
  );
}
