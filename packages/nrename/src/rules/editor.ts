import { closeSync, openSync, readSync } from 'node:fs';
import { isTerminal } from '@npaths/kit/cli';
import { display, NpathsError, type Path } from '@npaths/core/internal/paths';
import { runProgram, STDERR, tryTo, writeFully } from '@npaths/core/internal/system';

const ANSWER_BYTES = 1024;

/** stdin and stdout may be pipes, so the editor gets the terminal itself. Its output never joins the results. */
export async function runEditor(editor: string, file: Path): Promise<void> {
  const terminal = openTerminal();
  const failure = await runProgram(
    ['sh', '-c', `${editor} "$@"`, 'sh', file],
    [terminal ?? 'ignore', terminal ?? STDERR, terminal ?? STDERR],
  );
  if (terminal !== undefined) closeSync(terminal);
  if (failure) throw new NpathsError(`the editor ${display(editor)} ${failure.cause}; nothing was changed`);
}

/** Calls `explain` and asks, if someone is watching. Enter means yes, and the end of input means no. */
export function askToEditAgain(explain: () => void): 'yes' | 'no' | 'unasked' {
  const terminal = isTerminal(STDERR) ? openTerminal() : undefined;
  if (terminal === undefined) return 'unasked';
  explain();
  const answer = Buffer.alloc(ANSWER_BYTES);
  let length = 0;
  tryTo(() => {
    writeFully(terminal, Buffer.from('Open the editor again? [Y/n] '));
    length = readSync(terminal, answer);
  });
  closeSync(terminal);
  return length > 0 && /^(?:y|yes|)$/i.test(answer.toString('utf8', 0, length).trim()) ? 'yes' : 'no';
}

function openTerminal(): number | undefined {
  let terminal: number | undefined;
  tryTo(() => (terminal = openSync('/dev/tty', 'r+')));
  return terminal;
}
