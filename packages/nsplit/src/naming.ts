import type { Source } from '@npaths/core/internal/content';
import { NpathsError, type Spelled } from '@npaths/core/internal/paths';
import { getOrAdd } from '@npaths/core/internal/system';
import {
  counterAt,
  Destination,
  type Captures,
  type Context,
  type Entry,
  type GroupNames,
  type Scope,
} from '@npaths/core/internal/template';
import type { Options } from './cli.js';

/** What a part is named after. */
export interface Label {
  readonly index: number;
  readonly key?: string;
  readonly captures?: Captures;
}

const STDIN_NAME = 'part';
const MIN_BYTES_WIDTH = 3;
const FILE_VARIABLES = ['size', 'lines', 'hash', 'md5', 'sha1', 'mtime', 'atime', 'btime'];

export class Naming {
  /** Whether two sections with one key get one name, and so are appended. */
  readonly repeatsNames: boolean;
  private readonly scope: Scope;
  private readonly byWidth = new Map<number, Destination>();

  constructor(
    private readonly options: Options,
    scope: Scope,
    captures: GroupNames | undefined,
  ) {
    this.scope = {
      ...scope,
      captures,
      hasCounter: true,
      hasKey: options.at !== undefined || options['by-column'] !== undefined,
    };
    this.repeatsNames = !this.destination(1).uses('n') && !this.destination(1).uses('rand');
  }

  /** The name before the total is known, which is enough to tell the filesystem and whether to compress. */
  provisional(source: Source<Entry>, label: Label): Spelled {
    const unknown = source.isStdin ? FILE_VARIABLES.find((name) => this.destination(1).uses(name)) : undefined;
    if (unknown) throw new NpathsError(`stdin has no {${unknown}}`);
    return this.final(source, label, 1);
  }

  final(source: Source<Entry>, label: Label, total: number): Spelled {
    return this.destination(this.width(total)).spell(this.context(source, label, total));
  }

  /** The name as it would be if values were not made safe. */
  unsafe(source: Source<Entry>, label: Label, total: number): string {
    const { into, to } = this.destination(this.width(total));
    const context = this.context(source, label, total);
    return `${into?.text(context)}/${to!.text(context)}`;
  }

  private context({ entry, isStdin }: Source<Entry>, { index, key, captures }: Label, total: number): Context {
    const name = isStdin ? STDIN_NAME : entry.name;
    return { entry, name, n: counterAt(index, this.options), total, key, captures };
  }

  private width(total: number): number {
    return Math.max(String(counterAt(0, this.options)).length, String(counterAt(total - 1, this.options)).length);
  }

  private destination(width: number): Destination {
    const { to, into } = this.options;
    return getOrAdd(
      this.byWidth,
      to === undefined ? width : 0,
      () => new Destination({ to: to ?? this.defaultName(width), into }, this.scope),
    );
  }

  private defaultName(width: number): string {
    if (this.options['by-column'] !== undefined) return '{stem}_{key}{ext}';
    return this.options.bytes === undefined
      ? `{stem}_{n:${width}}{ext}`
      : `{name}.{n:${Math.max(MIN_BYTES_WIDTH, width)}}`;
  }
}
