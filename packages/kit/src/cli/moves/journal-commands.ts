import { NpathsError } from '@npaths/core/internal';
import { optionName } from '../arguments/command.js';
import type { MovingInvocation } from './move-files.js';
import type { HookFinder } from './recover.js';

const ACTIONS = ['undo', 'resume', 'history'] as const;
const OUTPUT_OPTIONS = ['dry-run', 'format', 'null', 'quiet', 'color', 'verbose', 'print'];
const ALLOWED_OPTIONS = {
  undo: [...OUTPUT_OPTIONS, 'run', 'here', 'jobs', 'on-conflict'],
  resume: [...OUTPUT_OPTIONS, 'run', 'here', 'jobs'],
  history: OUTPUT_OPTIONS,
};

/** Does `--undo`, `--resume` or `--history`, and returns whether one was asked for. */
export async function runJournalCommand(invocation: MovingInvocation, hookOf?: HookFinder): Promise<boolean> {
  const { options, operands } = invocation;
  const action = ACTIONS.find((name) => options[name]);
  if (action === undefined) return false;
  const other = Object.keys(options).find((name) => name !== action && !ALLOWED_OPTIONS[action].includes(name));
  if (other) throw new NpathsError(`--${action} and ${optionName(other)} cannot be used together`);
  if (operands.length > 0) throw new NpathsError(`--${action} takes no paths; --run ID picks a run`);
  if (action === 'history') (await import('./history.js')).printHistory(invocation);
  else await (await import('./recover.js')).recover(invocation, action, hookOf);
  return true;
}
