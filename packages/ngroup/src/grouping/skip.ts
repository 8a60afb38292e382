// `--skip` and `--skip-size`. What they leave out is what the user keeps, and the rest is often piped into rm.
import type { Entry } from '@npaths/kit/template';
import type { FileGroup, Request, Skip } from '../command/config.js';
import { RealFiles } from '../files/real-files.js';

/** The groups without their first members, and without the members that could not be deleted without those. */
export async function withoutSkipped(groups: FileGroup[], request: Request): Promise<FileGroup[]> {
  const { skip, disk } = request;
  if (skip === undefined) return groups;
  const long = groups.filter(({ members }) => members.length > skip.count);
  // These members are known to be different real files of one size.
  if (request.comparesBytes) {
    return long.map((group) => {
      const cut = findCut(group.members, skip, () => group.copies!.size);
      return { ...group, members: group.members.slice(cut) };
    });
  }
  const members = await RealFiles.examine(long, skip.bytes !== undefined, disk);
  const kept = long.map((group) => {
    const counts = members.countsIn(group.members);
    return group.members.slice(
      0,
      findCut(group.members, skip, (entry) => (counts(entry) ? members.sizeOf(entry) : undefined)),
    );
  });
  const isNeeded = members.neededBy(kept.flat());
  return long.map((group, index) => ({
    ...group,
    members: group.members.slice(kept[index]!.length).filter((entry) => !isNeeded(entry)),
  }));
}

/** How many members are left out. `measure` gives the size of a member, or nothing for one that does not count. */
function findCut(members: readonly Entry[], skip: Skip, measure: (entry: Entry) => number | undefined): number {
  let count = 0;
  let total = 0;
  for (const [index, entry] of members.entries()) {
    const size = measure(entry);
    // The first file that has content stays however large it is, so that something is left.
    const isOver = skip.bytes === undefined || (total > 0 && total + (size ?? 0) > skip.bytes);
    if (count >= skip.count && isOver) return index;
    if (size !== undefined) count++;
    total += size ?? 0;
  }
  return members.length;
}
