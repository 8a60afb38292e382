import type { Invocation } from '@npaths/kit/cli';
import type { Sources } from '@npaths/content';
import { pathOf, Problems, type Path } from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Job } from '../groups/groups.js';

/** `--print sources` leaves out a source that changed after it was read, as the next command may delete it. */
export function printResults(
  jobs: readonly Job[],
  sources: Sources<Entry>,
  { options, output }: Invocation<Options>,
): void {
  if (output.showsPlan) {
    output.plan(jobs.flatMap(({ members, target }) => members.map(({ path }) => ({ from: path, to: pathOf(target) }))));
    return output.flush();
  }
  const printsSources = options.print === 'sources';
  const problems = new Problems();
  for (const { key, members, target } of jobs) {
    const to = pathOf(target);
    const changed = new Set<Path>(
      members.filter((member) => printsSources && sources.hasChanged(member)).map(({ path }) => path),
    );
    for (const path of changed)
      problems.add(path, 'changed after it was read, so it is not printed; the output may lack some of it');
    const unchanged = members.filter(({ path }) => !changed.has(path));
    if (output.format === 'json') output.json({ key, from: unchanged.map(({ path }) => path), to });
    else if (!printsSources) output.word(to);
    else
      for (const path of new Set(unchanged.filter(({ isStdin }) => !isStdin).map(({ path }) => path)))
        output.word(path);
  }
  output.flush();
  problems.throwIfAny('the outputs were written');
}
