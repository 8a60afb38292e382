import type { Reporter } from '@npaths/kit/cli';
import { openText } from '@npaths/content';
import { shown, type Path } from '@npaths/core/internal/paths';
import type { Options } from '../cli.js';
import type { Member, MemberFiles } from './member-files.js';
import type { Settings } from '../settings.js';
import { toUtf8, type MemberText } from './transcode.js';

/** Opens members as text, and warns if their encodings differ. */
export class Reader {
  /** The members of which the output lacks something, each with the reason. */
  readonly omitted = new Map<Path, string>();
  private isMuted = false;
  private readonly warnedOf = new Set<Path>();
  private readonly firstOfKind: { utf8?: Path; legacy?: Path } = {};

  constructor(
    readonly files: MemberFiles,
    readonly options: Options,
    readonly settings: Settings,
    private readonly reporter: Reporter,
  ) {}

  async open(member: Member): Promise<MemberText> {
    const { blocks, size } = await this.files.open(member);
    const { mode } = this.settings;
    const text = await openText(blocks, member.path, 'njoin', undefined, {
      isTable: mode !== 'lines' && mode !== 'paste',
    });
    return toUtf8(text, size, this.options.encoding, (kind) => this.noteKind(kind, member.path));
  }

  warn(path: Path, message: string): void {
    if (!this.isMuted) this.reporter.note(`${shown(path)}: ${message}`);
  }

  /** For what may show both when the start of a member is read and when all of it is. */
  warnOnce(path: Path, message: string): void {
    if (this.warnedOf.has(path)) return;
    this.warnedOf.add(path);
    this.reporter.note(`${shown(path)}: ${message}`);
  }

  /** For reading something again. */
  async withoutWarnings<T>(work: () => Promise<T>): Promise<T> {
    this.isMuted = true;
    return work().finally(() => (this.isMuted = false));
  }

  private noteKind(kind: 'utf8' | 'legacy', path: Path): void {
    if (this.firstOfKind[kind] !== undefined) return;
    this.firstOfKind[kind] = path;
    const { utf8, legacy } = this.firstOfKind;
    if (utf8 === undefined || legacy === undefined) return;
    this.warn(
      legacy,
      `is not UTF-8 but ${shown(utf8)} is Unicode, so the result mixes encodings; --encoding names its code page`,
    );
  }
}
