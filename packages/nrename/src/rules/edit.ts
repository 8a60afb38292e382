import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { movesFromPaths } from '@npaths/core/internal/moves';
import {
  causeOf,
  Disk,
  display,
  NpathsError,
  onPath,
  pathOf,
  plural,
  quoteForShell,
  type Path,
} from '@npaths/core/internal/paths';
import { runProgram, STDERR, tryTo } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/core/internal/template';
import type { RenameInvocation } from '../cli.js';
import { fromEditedLines, toEditableLines } from './edit-lines.js';
import type { Proposal } from './rule.js';

export async function movesFromEditor(entries: Entry[], { options, reporter }: RenameInvocation): Promise<Proposal> {
  const editor = process.env.VISUAL || process.env.EDITOR;
  if (!editor) throw new NpathsError('--edit needs an editor; set VISUAL or EDITOR');
  if (entries.length === 0) return { moves: [], disk: new Disk() };
  const temporary = process.getBuiltinModule('node:os').tmpdir();
  const file = onPath(temporary, () => join(mkdtempSync(join(temporary, 'nrename-')), 'paths.txt'));
  const original = toEditableLines(entries.map(pathOf));

  const settle = (error?: unknown): Error | undefined => {
    let isEdited = false;
    tryTo(() => (isEdited = !readFileSync(file).equals(original)));
    const retry = `VISUAL=${quoteForShell(`cp ${quoteForShell(file)}`)}`;
    const kept = `Your edit is kept in ${display(file)}\n  To use it, mend it if need be and run the command again with ${retry}`;
    if (isEdited && error !== undefined) return new NpathsError(`${causeOf(error)}\n  ${kept}`);
    if (isEdited && options['dry-run']) reporter.note(kept);
    else rmSync(dirname(file), { recursive: true, force: true });
    return undefined;
  };

  try {
    onPath(file, () => writeFileSync(file, original, { mode: 0o600 }));
    await runEditor(editor, file);
    const paths = fromEditedLines(onPath(file, () => readFileSync(file)));
    if (paths.length !== entries.length) {
      throw new NpathsError(
        `the list had ${plural(entries.length, 'line')} and now has ${paths.length}; change lines, but add or remove none`,
      );
    }
    // The disk may have changed while the editor was open.
    const disk = new Disk();
    const pairs = entries.map((entry, index) => ({ source: disk.locate(entry), to: paths[index]! }));
    return { moves: movesFromPaths(pairs, disk), disk, settle };
  } catch (error) {
    throw settle(error) ?? error;
  }
}

/** stdin and stdout may be pipes, so the editor gets the terminal itself. Its output never joins the results. */
async function runEditor(editor: string, file: Path): Promise<void> {
  let terminal: number | undefined;
  tryTo(() => (terminal = openSync('/dev/tty', 'r+')));
  const failure = await runProgram(
    ['sh', '-c', `${editor} "$@"`, 'sh', file],
    [terminal ?? 'ignore', terminal ?? STDERR, terminal ?? STDERR],
  );
  if (terminal !== undefined) closeSync(terminal);
  if (failure) throw new NpathsError(`the editor ${display(editor)} ${failure.cause}; nothing was changed`);
}
