import type { Invocation } from '@npaths/kit/cli';
import { detached, display, NpathsError } from '@npaths/core/internal';
import { groupsOf, type Captures, type GroupNames } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Key } from '../parts/naming.js';
import type { Part } from '../parts/parts.js';
import { MarkerReader } from '../records/markers.js';
import { leadingLiteral, Matcher } from '../records/matcher.js';
import { Sections } from '../records/sections.js';
import { splitByAmount } from './amount.js';
import type { Body, SplitBody } from './body.js';

type GroupValue = (group: number | string) => string;

const PREAMBLE = 'preamble';

/** `--at`. With `hasAmount`, a section is a record, and otherwise a part. */
export function splitterAt(
  regex: RegExp,
  hasAmount: boolean,
  { options, watcher }: Invocation<Options>,
): { split: SplitBody; finish: () => void } {
  const { at = '', 'drop-match': dropsMatch = false } = options;
  const matcher = new Matcher(regex, watcher);
  const literal = leadingLiteral(regex);
  const groups = groupsOf(regex);
  let hasMatched = false;
  const split: SplitBody = async (body, { repeatsNames }) => {
    const { records, parts } = body;
    const reader = new MarkerReader(records, matcher, records.text.encoding === 'bytes' ? literal : undefined);
    const partFor = (pick: GroupValue): Part =>
      repeatsNames ? parts.forName(keyOf(groups, pick)) : parts.add(keyOf(groups, pick));
    if (repeatsNames && !hasAmount) parts.interleave();
    if (hasAmount) await splitByAmount(body, new Sections(reader, dropsMatch));
    else await splitAtMarkers(body, reader, partFor, dropsMatch);
    hasMatched ||= reader.hasMatched;
  };
  const finish = (): void => {
    if (!hasMatched) throw new NpathsError(`no line matches --at ${display(at)}, so there is nowhere to cut`);
  };
  return { split, finish };
}

/** One part for each section. */
async function splitAtMarkers(
  { cutter, parts }: Body,
  reader: MarkerReader,
  partFor: (pick: GroupValue) => Part,
  dropsMatch: boolean,
): Promise<void> {
  cutter.open = () => partFor(() => PREAMBLE);
  for (let block = await reader.next(); block; block = await reader.next()) {
    const { bytes, markers } = block;
    let at = 0;
    for (const { start, end, match } of markers) {
      if (start > at) cutter.write(bytes, at, start);
      cutter.cut();
      cutter.open = () =>
        partFor((group) => detached((typeof group === 'number' ? match[group] : match.groups![group]) ?? ''));
      at = dropsMatch ? end : start;
    }
    if (bytes.length > at) cutter.write(bytes, at);
    await parts.catchUp();
  }
}

function keyOf({ count, names }: GroupNames, pick: GroupValue): Key {
  const values = Array.from({ length: count + 1 }, (_, index) => pick(index));
  const captures: Captures =
    names.length === 0 ? values : { ...values, groups: Object.fromEntries(names.map((name) => [name, pick(name)])) };
  return { key: values[count > 0 ? 1 : 0], captures };
}
