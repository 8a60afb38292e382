import { closeSync, mkdtempSync, openSync, readFileSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  causeOf,
  CONTROL_BY_LETTER,
  Disk,
  display,
  fromBytes,
  isPrintable,
  movesFromPaths,
  NpathsError,
  onPath,
  pathOf,
  platform,
  plural,
  quoteForShell,
  quoteWithEscapes,
  runProgram,
  STDERR,
  toBytes,
  tryOr,
  tryTo,
  type Path,
} from '@npaths/core/internal';
import { isTerminal, writeToStream, type Reporter } from '@npaths/kit/cli';
import type { Entry } from '@npaths/kit/template';
import type { RenameInvocation } from '../cli.js';
import type { Proposal } from './rule.js';

// The errors that come before anything has moved, and that other names may mend.
const REFUSALS = new Set(['NPATHS_INVALID', 'NPATHS_NOT_FOUND', 'NPATHS_CONFLICT']);

export async function movesFromEditor(entries: Entry[], invocation: RenameInvocation): Promise<Proposal> {
  return entries.length === 0 ? { moves: [], disk: new Disk() } : new Edit(entries, invocation).propose();
}

/** The list in a temporary file, which is kept for as long as it holds work that has not been carried out. */
class Edit {
  private readonly file: Path;
  private readonly original: Buffer;

  constructor(
    private readonly entries: readonly Entry[],
    private readonly invocation: RenameInvocation,
  ) {
    const temporary = process.getBuiltinModule('node:os').tmpdir();
    this.file = onPath(temporary, () => join(mkdtempSync(join(temporary, 'nrename-')), 'paths.txt'));
    this.original = toEditableLines(entries.map(pathOf));
    onPath(this.file, () => writeFileSync(this.file, this.original, { mode: 0o600 }));
  }

  async propose(): Promise<Proposal> {
    await runEditor(this.file, this.invocation.reporter).catch((error: unknown) => this.giveUp(error));
    try {
      return { ...this.readMoves(), revise: (error) => this.revise(error), finish: () => this.finish() };
    } catch (error) {
      return this.revise(error);
    }
  }

  private readMoves(): Proposal {
    const { entries, file } = this;
    const paths = fromEditedLines(onPath(file, () => readFileSync(file)));
    if (paths.length !== entries.length) {
      throw new NpathsError(
        `the list had ${plural(entries.length, 'line')} and now has ${paths.length}; change lines, but add or remove none`,
      );
    }
    // The disk may have changed while the editor was open.
    const disk = new Disk();
    const pairs = entries.map((entry, index) => ({ source: disk.locate(entry), to: paths[index]! }));
    return { moves: movesFromPaths(pairs, disk), disk };
  }

  private revise(error: unknown): Promise<Proposal> {
    if (!(error instanceof NpathsError && REFUSALS.has(error.code))) return this.giveUp(error);
    const answer = askToEditAgain(() => this.invocation.reporter.error(error.message));
    if (answer === 'yes') return this.propose();
    return this.giveUp(answer === 'no' ? new NpathsError('nothing was changed', { cause: error }) : error);
  }

  private giveUp(error: unknown): never {
    if (this.isEdited()) throw new NpathsError(`${causeOf(error)}\n  ${this.howToReuse()}`, { cause: error });
    this.remove();
    throw error;
  }

  private finish(): void {
    if (this.invocation.options['dry-run'] && this.isEdited()) this.invocation.reporter.note(this.howToReuse());
    else this.remove();
  }

  private isEdited(): boolean {
    return tryOr(() => !readFileSync(this.file).equals(this.original), false);
  }

  private howToReuse(): string {
    const kept = `Your edit is kept in ${display(this.file)}`;
    if (!platform.hasPosixShell) return kept;
    const retry = `VISUAL=${quoteForShell(`cp ${quoteForShell(this.file)}`)}`;
    return `${kept}\n  To use it, mend it if need be and run the command again with ${retry}`;
  }

  private remove(): void {
    rmSync(dirname(this.file), { recursive: true, force: true });
  }
}

const QUOTED = /^\$'(.*)'$/s;

/** A path that an editor might damage is written as `$'...'`, with escapes. */
export function toEditableLines(paths: readonly Path[]): Buffer {
  const isFragile = (path: Path): boolean => !isPrintable(path) || path !== path.trim() || QUOTED.test(path);
  return Buffer.from(paths.map((path) => `${isFragile(path) ? quoteWithEscapes(path) : path}\n`).join(''));
}

/** A BOM or a CR can only have come from the editor, since those in names were escaped. */
export function fromEditedLines(bytes: Buffer): Path[] {
  const lines = fromBytes(bytes)
    .replace(/^\ufeff/, '')
    .split(/\r?\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines.map((line) => {
    const quoted = QUOTED.exec(line)?.[1];
    if (quoted === undefined) return line;
    const unescaped = toBytes(quoted)
      .toString('latin1')
      .replace(/\\(?:x([0-9a-fA-F]{2})|(.))/gs, (_, hex: string | undefined, character: string) =>
        hex === undefined ? (CONTROL_BY_LETTER[character] ?? character) : String.fromCharCode(Number.parseInt(hex, 16)),
      );
    return fromBytes(Buffer.from(unescaped, 'latin1'));
  });
}

const ANSWER_BYTES = 1024;
const HOW_TO_CHOOSE = 'Set VISUAL or EDITOR to use another editor.';

/** stdin and stdout may be pipes, so the editor gets the terminal itself. Its output never joins the results. */
async function runEditor(file: Path, reporter: Reporter): Promise<void> {
  const chosen = process.env.VISUAL || process.env.EDITOR;
  const editor = chosen || platform.defaultEditor;
  const advice = chosen ? '' : `\n  ${HOW_TO_CHOOSE}`;
  if (!chosen || isTerminal(STDERR))
    reporter.note(`opening ${display(editor)}: change names, but add or remove no line; then save and quit${advice}`);
  const [input, output] = [openTerminal('input'), openTerminal('output')];
  // With no terminal, vim waits for keys on stderr, and would wait for ever on a pipe.
  const screen = output ?? (chosen ? STDERR : 'ignore');
  const { failure } = await runProgram(platform.commandFor(editor, file), [input ?? 'ignore', screen, screen]);
  for (const fd of [input, output]) if (fd !== undefined) closeSync(fd);
  if (!failure) return;
  const cause = failure.cause + (screen === 'ignore' ? ', and there is no terminal' : '');
  throw new NpathsError(`the editor ${display(editor)} ${cause}; nothing was changed${advice}`);
}

/** Calls `explain` and asks, if someone is watching. Enter means yes, and the end of input means no. */
function askToEditAgain(explain: () => void): 'yes' | 'no' | 'unasked' {
  const terminal = isTerminal(STDERR) ? openTerminal('input') : undefined;
  if (terminal === undefined) return 'unasked';
  explain();
  const answer = Buffer.alloc(ANSWER_BYTES);
  let length = 0;
  tryTo(() => {
    writeToStream(STDERR, Buffer.from('Open the editor again? [Y/n] '));
    length = readSync(terminal, answer);
  });
  closeSync(terminal);
  return length > 0 && /^(?:y|yes|)$/i.test(answer.toString('utf8', 0, length).trim()) ? 'yes' : 'no';
}

function openTerminal(side: 'input' | 'output'): number | undefined {
  return tryOr(() => openSync(platform.terminal[side], 'r+'), undefined);
}
