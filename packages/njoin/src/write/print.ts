import type { Invocation } from '@npaths/kit/cli';
import { pathOf, Problems } from '@npaths/core/internal/paths';
import type { Options } from '../cli.js';
import type { Job } from '../groups/groups.js';
import type { Member } from '../read/member-files.js';
import type { Reader } from '../read/reader.js';

const CHANGED = 'changed after it was read, so it is not printed; the output may lack some of it';

/** `--print sources` leaves out a source that its output may not hold whole, as the next command may delete it. */
export function printResults(jobs: readonly Job[], reader: Reader, { options, output }: Invocation<Options>): void {
  if (output.showsPlan) {
    output.plan(jobs.flatMap(({ members, target }) => members.map(({ path }) => ({ from: path, to: pathOf(target) }))));
    return output.flush();
  }
  const printsSources = options.print === 'sources';
  const problems = new Problems();
  const isWhole = (member: Member): boolean => {
    const omitted = reader.omitted.get(member.path);
    const reason = reader.files.sources.hasChanged(member) ? CHANGED : omitted && `is not printed, as ${omitted}`;
    if (reason) problems.add(member.path, reason);
    return !reason;
  };
  for (const { key, members, target } of jobs) {
    const to = pathOf(target);
    const whole = printsSources ? members.filter(isWhole) : members;
    if (output.format === 'json') output.json({ key, from: whole.map(({ path }) => path), to });
    else if (!printsSources) output.word(to);
    else for (const path of new Set(whole.filter(({ isStdin }) => !isStdin).map(({ path }) => path))) output.word(path);
  }
  output.flush();
  problems.throwIfAny('the outputs were written');
}
