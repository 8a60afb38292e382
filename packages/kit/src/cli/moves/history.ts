import {
  display,
  onPath,
  plural,
  readHistory,
  realPath,
  wasStartedIn,
  type Header,
  type PastRun,
} from '@npaths/core/internal';
import type { Invocation } from '../process/invocation.js';

/** For programs: all runs, newest first. For a person: this folder's runs, with the newest next to the prompt. */
export function printHistory(invocation: Invocation): void {
  const { output, reporter } = invocation;
  const { runs, unreadableCount } = readHistory();
  if (output.isTerminal && output.format !== 'json') printForPerson(invocation, runs);
  else {
    for (const { header, state } of runs) {
      const { id, date, moves, cwd, command } = header;
      if (output.format === 'json') output.json({ id, date, state, moves, folder: cwd, command });
      else output.line([id, localDate(header), state, moves, display(cwd), command].join('\t'));
    }
  }
  output.flush();
  if (unreadableCount > 0) reporter.note(`left out ${plural(unreadableCount, 'run')} that you may not read`);
}

export function localDate(header: Header): string {
  const date = new Date(header.date);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace('T', ' ');
}

function printForPerson({ command, output, reporter }: Invocation, runs: readonly PastRun[]): void {
  const here = onPath('.', () => realPath('.'));
  const local = runs.filter(({ header }) => wasStartedIn(header, here));
  for (const { header, state } of local.toReversed()) {
    output.line([header.id, localDate(header), state.padEnd(10), plural(header.moves, 'path')].join('  '));
    output.line(`  ${header.command}`);
  }
  output.flush();
  if (local.length === 0) reporter.note('no run was started in this folder');
  if (local.length < runs.length)
    reporter.note(
      `${plural(runs.length - local.length, 'run')} in other folders; to see all: ${command.name} --history | cat`,
    );
}
