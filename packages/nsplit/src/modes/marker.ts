import { withoutLineEnd } from '@npaths/core/internal/content';
import { detached } from '@npaths/core/internal/paths';
import { groupsOf, type Captures } from '@npaths/core/internal/template';
import type { Body } from './body.js';

const PREAMBLE = 'preamble';

export async function splitAtMarkers(
  { records, cutter, parts, warn }: Body,
  marker: RegExp,
  dropsMatch: boolean,
): Promise<void> {
  const { count, names } = groupsOf(marker);
  const capturesOf = (pick: (group: number | string) => string | undefined): Captures => {
    const values = Array.from({ length: count + 1 }, (_, index) => pick(index));
    return names.length === 0
      ? values
      : { ...values, groups: Object.fromEntries(names.map((name) => [name, pick(name)])) };
  };
  cutter.open = () =>
    parts.forSection(
      PREAMBLE,
      capturesOf(() => PREAMBLE),
    );
  let hasMatched = false;
  await records.forEach(
    (bytes, start, end) => {
      const match = marker.exec(withoutLineEnd(records.text.decode(bytes, start, end)));
      if (match !== null) {
        hasMatched = true;
        const captures = capturesOf((group) =>
          detached((typeof group === 'number' ? match[group] : match.groups![group]) ?? ''),
        );
        cutter.cut(parts.forSection(captures[count > 0 ? 1 : 0]!, captures));
      }
      if (match === null || !dropsMatch) cutter.write(bytes, start, end);
    },
    () => parts.catchUp(),
  );
  if (!hasMatched && parts.list.length > 0) warn('no line matches --at, so it is all one part');
}
