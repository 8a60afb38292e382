import { closeSync, openSync, readSync } from 'node:fs';
import { isTerminal, writeToStream, type Reporter } from '@npaths/kit/cli';
import { display, NpathsError, platform, runProgram, STDERR, tryTo, type Path } from '@npaths/core/internal';

const ANSWER_BYTES = 1024;
const HOW_TO_CHOOSE = 'Set VISUAL or EDITOR to use another editor.';

/** stdin and stdout may be pipes, so the editor gets the terminal itself. Its output never joins the results. */
export async function runEditor(file: Path, reporter: Reporter): Promise<void> {
  const chosen = process.env.VISUAL || process.env.EDITOR;
  const editor = chosen || platform.defaultEditor;
  const advice = chosen ? '' : `\n  ${HOW_TO_CHOOSE}`;
  if (!chosen || isTerminal(STDERR))
    reporter.note(`opening ${display(editor)}: change names, but add or remove no line; then save and quit${advice}`);
  const [input, output] = [openTerminal('input'), openTerminal('output')];
  // With no terminal, vim waits for keys on stderr, and would wait for ever on a pipe.
  const screen = output ?? (chosen ? STDERR : 'ignore');
  const failure = await runProgram(platform.commandFor(editor, file), [input ?? 'ignore', screen, screen]);
  for (const fd of [input, output]) if (fd !== undefined) closeSync(fd);
  if (!failure) return;
  const cause = failure.cause + (screen === 'ignore' ? ', and there is no terminal' : '');
  throw new NpathsError(`the editor ${display(editor)} ${cause}; nothing was changed${advice}`);
}

/** Calls `explain` and asks, if someone is watching. Enter means yes, and the end of input means no. */
export function askToEditAgain(explain: () => void): 'yes' | 'no' | 'unasked' {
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
  let terminal: number | undefined;
  tryTo(() => (terminal = openSync(platform.terminal[side], 'r+')));
  return terminal;
}
