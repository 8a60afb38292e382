import { detached } from '@npaths/core/internal/paths';
import type { Captures, GroupNames } from '@npaths/kit/template';
import type { Key } from '../parts/naming.js';
import type { Part } from '../parts/parts.js';
import type { MarkerReader } from '../records/markers.js';
import type { Body } from './body.js';

const PREAMBLE = 'preamble';

export interface SectionRules {
  readonly groups: GroupNames;
  readonly dropsMatch: boolean;
  /** Whether sections can get the same name, and are then appended. */
  readonly sharesParts: boolean;
}

/** One part for each section. */
export async function splitAtMarkers(
  { cutter, parts }: Body,
  reader: MarkerReader,
  { groups, dropsMatch, sharesParts }: SectionRules,
): Promise<void> {
  const partFor = (pick: GroupValue): Part =>
    sharesParts ? parts.forKey(keyOf(groups, pick)) : parts.add(keyOf(groups, pick));
  if (sharesParts) parts.interleave();
  cutter.open = () => partFor(() => PREAMBLE);
  for (let block = await reader.next(); block; block = await reader.next()) {
    const { bytes, markers } = block;
    let at = 0;
    for (const { start, end, match } of markers) {
      if (start > at) cutter.write(bytes, at, start);
      cutter.cut(partFor((group) => detached((typeof group === 'number' ? match[group] : match.groups![group]) ?? '')));
      at = dropsMatch ? end : start;
    }
    if (bytes.length > at) cutter.write(bytes, at);
    await parts.catchUp();
  }
}

type GroupValue = (group: number | string) => string;

function keyOf({ count, names }: GroupNames, pick: GroupValue): Key {
  const values = Array.from({ length: count + 1 }, (_, index) => pick(index));
  const captures: Captures =
    names.length === 0 ? values : { ...values, groups: Object.fromEntries(names.map((name) => [name, pick(name)])) };
  return { key: values[count > 0 ? 1 : 0], captures };
}
