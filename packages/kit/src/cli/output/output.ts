import {
  causeOf,
  display,
  errorCode,
  escapeUnprintable,
  notAnOption,
  NpathsError,
  pathError,
  pathRules,
  quoteForShell,
  STDOUT,
  toBytes,
  type Path,
} from '@npaths/core/internal';
import type { SharedOptions } from '../arguments/shared-options.js';
import { formatChanges, highlight, type Change } from '../moves/changes.js';
import { isTerminal, usesColour, writeToStream } from './terminal.js';

const FLUSH_LENGTH = 64 * 1024;
// A pipe takes this much whole or not at all.
const PIPE_BUF = process.platform === 'linux' ? 4096 : 512;
const CLOSED_PIPE = ['EPIPE', 'ECONNRESET', 'EOF'];

/** Everything that goes to stdout. */
export class Output {
  readonly isTerminal = isTerminal(STDOUT);
  /** Whether this is a dry run that shows its plan, and not what the real run would print. */
  readonly showsPlan: boolean;
  format: 'lines' | 'nul' | 'json' | 'shell';
  /** Nothing more can be written. A closed pipe is not an error. */
  isClosed = false;
  private spell = pathRules.toNative;
  private pending = '';
  private failure: unknown;

  constructor(private readonly options: SharedOptions) {
    this.format = options.format ?? (options.null ? 'nul' : 'lines');
    this.showsPlan = Boolean(options['dry-run']) && options.format === undefined;
  }

  /** The list came with NULs, so the results go the same way, unless a person reads them. */
  followNul(): void {
    if (this.options.format === undefined && !this.isTerminal) this.format = 'nul';
  }

  /** On Windows, the paths came with slashes only, so the results keep them. */
  followSlashes(): void {
    this.spell = (path) => path;
  }

  /** Call before any change, for everything that will be printed. */
  check(path: Path): void {
    if (this.format !== 'lines' || this.isTerminal || !path.includes('\n')) return;
    throw pathError(path, 'a name with a newline cannot be printed as lines; use -0 (--null) or --format');
  }

  /** Prints a path, or `fields` as JSON. */
  result(path: Path, fields: () => Fields): void {
    if (this.format !== 'json') return this.word(path);
    const all = Object.entries(fields()).map(
      ([name, value]) => [name, value === path ? notAnOption(path) : value] as const,
    );
    this.json(Object.fromEntries(all));
  }

  /** Prints the new path. */
  change(from: Path, to: Path): void {
    if (this.format === 'json') this.json({ from: notAnOption(from), to: notAnOption(to) });
    else if (this.format !== 'lines' || !usesColour(STDOUT)) this.word(to);
    else {
      const [before, after] = [from, to].map((path) => this.escaped(this.spell(notAnOption(path))));
      this.add(`${highlight(after!, before!, 'green', STDOUT)}\n`);
    }
  }

  plan(changes: readonly Change[]): void {
    const spelled = changes.map(({ from, to }) => ({ from: this.spell(from), to: this.spell(to) }));
    for (const text of formatChanges(spelled, STDOUT)) this.add(`${text}\n`);
  }

  /** A path in any format but JSON. `label` goes before it as it is. */
  word(path: Path, label: string = ''): void {
    this.key(this.format === 'shell' ? notAnOption(path) : this.spell(notAnOption(path)), label);
  }

  /** The same for text whose slashes are no separators. */
  key(text: string, label: string = ''): void {
    const end = this.format === 'nul' ? '\0' : '\n';
    this.add(label + (this.format === 'shell' ? quoteForShell(text) : this.escaped(text)) + end);
  }

  /** Text that is no single path, such as a summary. `decoration` is added as it is. */
  line(text: string, decoration: string = ''): void {
    this.add((this.isTerminal ? escapeUnprintable(text) : text) + decoration + (this.format === 'nul' ? '\0' : '\n'));
  }

  json(fields: Fields): void {
    this.add(`${toJson(fields)}\n`);
  }

  add(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_LENGTH) this.flush();
  }

  /** Never throws, so that trouble with stdout does not cut work on files short. */
  write(bytes: Uint8Array): void {
    if (this.isClosed) return;
    try {
      writeToStream(STDOUT, bytes);
    } catch (error) {
      this.isClosed = true;
      if (!CLOSED_PIPE.includes(errorCode(error) ?? '')) this.failure = error;
    }
  }

  /** Writes whole records only, so that a kill cannot leave `app.log` of `app.log.1` in a pipe. */
  flush(): void {
    const bytes = toBytes(this.pending);
    const delimiter = this.format === 'nul' && !this.showsPlan ? '\0' : '\n';
    this.pending = '';
    for (let start = 0, end; start < bytes.length; start = end) {
      end = bytes.lastIndexOf(delimiter, start + PIPE_BUF - 1) + 1;
      if (end <= start) end = bytes.indexOf(delimiter, start) + 1 || bytes.length;
      this.write(bytes.subarray(start, end));
    }
  }

  end(): void {
    this.flush();
    if (this.failure)
      throw new NpathsError(`cannot write to stdout: ${causeOf(this.failure)}`, { cause: this.failure });
  }

  private escaped(path: Path): string {
    return this.isTerminal ? display(path) : path;
  }
}

export type Fields = Readonly<Record<string, string | number | bigint | readonly string[]>>;

/** One line of JSON. Text that is not UTF-8 gets a second field with its bytes, and numbers are exact. */
export function toJson(fields: Fields): string {
  const members = Object.entries(fields).flatMap(([name, value]) => {
    if (typeof value === 'number' || typeof value === 'bigint') return `"${name}":${value}`;
    const write = (convert: (text: string) => string): string =>
      JSON.stringify(typeof value === 'string' ? convert(value) : value.map(convert));
    const readable = `"${name}":${write((text) => text.toWellFormed())}`;
    if ([value].flat().every((text) => text.isWellFormed())) return readable;
    return [readable, `"${name}_base64":${write((text) => toBytes(text).toString('base64'))}`];
  });
  // JSON lets these through, but a terminal would act on them.
  return `{${members.join(',')}}`.replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
