import type { Path } from '../../paths/bytes.js';
import { Problems } from '../../paths/errors.js';
import type { Run } from '../journal/parse.js';
import { edgeOf, hasSteps, pendingSteps, type Position } from '../plan/stage.js';
import { findChangedSources } from '../verify/sources.js';

const HINT =
  'If another card or drive is there now, put the first one back. If not, --undo the run and start it again.';

/**
 * Refuses to resume with other files than the run's, which would get names that were made for those. Of a move,
 * `unknown` are the sources that it does not know. Some may have been saved anew, but not all.
 */
export async function checkSources(run: Run, start: Position, unknown: readonly Path[]): Promise<void> {
  const problems = new Problems();
  const report = (paths: readonly Path[]): void =>
    paths.forEach((path) => problems.add(path, 'is not the file that the run found there', HINT, 'NPATHS_CHANGED'));
  let isFirst = true;
  for (const [index, stage] of run.stages.entries()) {
    if (index < start.stage || !hasSteps(stage)) continue;
    const steps = pendingSteps(
      stage,
      (index === start.stage ? start : edgeOf(run.stages, index, false)).done,
      'forward',
    );
    if (stage.kind !== 'move') report(await findChangedSources(stage, steps));
    // The runs of earlier formats go on by name, as they did when they were written.
    else if (isFirst && run.places && steps.length > 0 && unknown.length >= steps.length) report(unknown);
    isFirst &&= steps.length === 0;
  }
  problems.throwIfAny();
}
