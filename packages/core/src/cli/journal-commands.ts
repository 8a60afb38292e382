import type { Header, Run } from '../moves/journal/format.js';
import { hasBegun } from '../moves/journal/lock.js';
import { allRuns, readHeader } from '../moves/journal/store.js';
import { RecoveryPlan } from '../moves/recover.js';
import type { Hook } from '../moves/transaction.js';
import { NpathsError, plural } from '../paths/errors.js';
import { display } from '../paths/quote.js';
import type { MovingInvocation } from './move-files.js';
import { optionName } from './parse.js';

const ACTIONS = ['undo', 'resume', 'history'] as const;
const ALLOWED_OPTIONS = new Set(['run', 'dry-run', 'format', 'null', 'quiet']);

/** Does `--undo`, `--resume` or `--history`, and returns whether one was asked for. */
export async function runJournalCommand(
  invocation: MovingInvocation,
  hookOf: (run: Run) => Hook | undefined = refuseHook,
): Promise<boolean> {
  const { options, given, operands, output, reporter, watcher } = invocation;
  const action = ACTIONS.find((name) => options[name]);
  if (action === undefined) return false;
  const other = given.find(({ name }) => name !== action && !ALLOWED_OPTIONS.has(name));
  if (other) throw new NpathsError(`--${action} and ${optionName(other.name)} cannot be used together`);
  if (operands.length > 0) throw new NpathsError(`--${action} takes no paths; --run ID picks a run`);
  if (action === 'history') {
    printHistory(invocation);
    return true;
  }

  const plan = new RecoveryPlan(action, options.run);
  for (const { to } of plan.changes()) output.check(to);
  const hook = hookOf(plan.run);
  await hook?.check(plan.direction);
  if (!options['dry-run']) await plan.apply(watcher, hook);
  if (output.showsPlan) output.plan([...plan.changes()]);
  else for (const { from, to } of plan.changes()) output.change(from, to);
  output.flush();
  const { header } = plan.run;
  const verb = options['dry-run'] ? `would ${action}` : { undo: 'undid', resume: 'finished' }[action];
  reporter.note(`${verb} the run of ${localDate(header)}: ${header.command}`);
  return true;
}

function printHistory({ output }: MovingInvocation): void {
  for (const file of allRuns()) {
    const header = readHeader(file);
    if (header === undefined || !hasBegun(file)) continue;
    const { id, date, moves, cwd, command } = header;
    if (output.format === 'json') output.json({ id, date, state: file.state, moves, folder: cwd, command });
    else if (!output.isTerminal)
      output.line([id, localDate(header), file.state, moves, display(cwd), command].join('\t'));
    else {
      output.line([id, localDate(header), file.state.padEnd(10), plural(moves, 'move')].join('  '));
      output.line(`  in ${display(cwd)}: ${command}`);
    }
  }
}

function localDate(header: Header): string {
  const date = new Date(header.date);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace('T', ' ');
}

function refuseHook({ header }: Run): undefined {
  if (header.details.git)
    throw new NpathsError(`run ${header.id} also changed git's index; use nrename to undo or resume it`);
}
