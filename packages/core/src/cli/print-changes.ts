import { forEachChange } from '../moves/apply.js';
import type { Batch } from '../moves/prepare.js';
import { plural } from '../paths/errors.js';
import { pathOf } from '../paths/name.js';
import type { Change } from './changes.js';
import type { MovingInvocation } from './move-files.js';

const VERBS = { move: ['rename', 'renamed'], copy: ['copy', 'copied'], link: ['link', 'linked'] } as const;

/** Prints the results of a batch, or its plan. Moves after the first `listedCount` are shown only in the plan. */
export function printChanges(invocation: MovingInvocation, batch: Batch, listedCount?: number): void {
  const { options, output, reporter } = invocation;
  if (output.showsPlan) {
    const changes: Change[] = [];
    forEachChange(batch, (from, to) => changes.push({ from, to }));
    output.plan(changes);
  } else batch.moves.slice(0, listedCount).forEach((move) => output.change(pathOf(move.source), batch.finalPath(move)));
  output.flush();

  if (batch.skippedCount > 0)
    reporter.note(`skipped ${plural(batch.skippedCount, 'path')} whose new name already exists`);
  if (batch.stages.length === 0) return;
  const [verb, past] = VERBS[options.copy ? 'copy' : options.link ? 'link' : 'move'];
  const paths = plural(batch.changeCount, 'path');
  const undo = options['no-journal']
    ? 'with --no-journal there is no undo'
    : `undo with: ${invocation.command.name} --undo`;
  reporter.summary(options['dry-run'] ? `would ${verb} ${paths}; nothing was changed` : `${past} ${paths}; ${undo}`);
}
