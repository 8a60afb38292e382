import {
  describeUnknown,
  namePaths,
  NpathsError,
  plural,
  RecoveryPlan,
  type Hook,
  type Recovery,
  type Run,
} from '@npaths/core/internal';
import { localDate } from './history.js';
import type { MovingInvocation } from './move-files.js';
import { printResults } from './print-changes.js';

const SKIP_HINT = 'To undo the rest and leave these as they are, add --on-conflict skip.';

export type HookFinder = (run: Run) => Hook | undefined;

/** `--undo` and `--resume`. */
export async function recover(
  invocation: MovingInvocation,
  action: Recovery,
  hookOf: HookFinder = refuseHook,
): Promise<void> {
  const { options, output, reporter, watcher } = invocation;
  const { 'on-conflict': policy = 'fail', 'dry-run': isDryRun } = options;
  if (policy !== 'fail' && policy !== 'skip')
    throw new NpathsError('with --undo, --on-conflict takes only fail or skip');
  const request = { id: options.run, here: options.here, skips: policy === 'skip', skipHint: SKIP_HINT };
  const plan = await RecoveryPlan.create(action, request);
  for (const { to } of plan.changes()) output.check(to);
  const hook = hookOf(plan.run);
  await hook?.check(plan.direction);
  if (!isDryRun) await plan.apply(watcher, hook);
  printResults(
    invocation,
    () => [...plan.changes()],
    () => {
      for (const { from, to } of plan.changes()) output.change(from, to);
    },
  );

  const { header, stages } = plan.run;
  const skipped = plan.skipped();
  if (skipped.length > 0)
    reporter.note(`skipped ${plural(skipped.length, 'path')} that cannot be undone: ${namePaths(skipped)}`);
  if (plan.unknown.length > 0) reporter.note(describeUnknown(plan.unknown, action));
  const resumed = plan.unknown.length > 0 ? 'took the remaining steps of' : 'finished';
  const verb = isDryRun ? `would ${action}` : action === 'undo' ? 'undid' : resumed;
  const { kind } = stages.at(-1)!;
  const removal =
    action === 'undo' && (kind === 'copy' || kind === 'link')
      ? `, by removing its ${kind === 'copy' ? 'copies' : 'links'}`
      : '';
  reporter.note(`${verb} the run of ${localDate(header)}${removal}: ${header.command}`);
}

function refuseHook({ header }: Run): undefined {
  if (header.details.git)
    throw new NpathsError(`run ${header.id} also changed git's index; use nrename to undo or resume it`);
}
