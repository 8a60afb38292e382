import { MONTH_NAME } from '@npaths/kit/numbers';
import type { Path } from '@npaths/core/internal/paths';
import { once } from '@npaths/core/internal/system';
import type { Counter, Member, Writer } from './counter.js';
import { largestGroup } from './values.js';

/** The text around a counter, folders included. */
export interface Pattern {
  /** With `*` where the members differ. */
  readonly head: Path;
  readonly tail: Path;
  /** The whole path. Where the members differ by repeating their counter, so does this. */
  pathAt(position: bigint, counter: string): Path;
}

type Part = string | Writer;

const MAX_MISFIT_SHARE = 0.05;
const wordEnd = once(() => new RegExp('[\\p{L}\\p{N}]+$', 'u'));
const wordStart = once(() => new RegExp('^[\\p{L}\\p{N}]+', 'u'));
const REPEATABLE = `(\\d+|(?<![a-z])(?:${MONTH_NAME}|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?)(?![a-z]))`;

export function textPattern(head: Path, tail: Path): Pattern {
  return { head, tail, pathAt: (_, counter) => head + counter + tail };
}

export function patternOf(members: readonly Member[], counter: Counter): Pattern {
  const head = partsOf(
    members.map(({ path, start }) => path.slice(0, start)),
    members,
    counter,
  );
  const tail = partsOf(tailsOf(members), members, counter);
  const fill = (parts: readonly Part[], position?: bigint): Path =>
    parts.map((part) => (typeof part === 'string' ? part : position === undefined ? '*' : part(position))).join('');
  return { head: fill(head), tail: fill(tail), pathAt: (at, text) => fill(head, at) + text + fill(tail, at) };
}

/** What all texts share at their start and end, in whole words, with `*` between. */
export function commonText(texts: readonly string[]): string {
  const first = texts[0]!;
  if (texts.every((text) => text === first)) return first;
  let start = first;
  for (const text of texts) while (!text.startsWith(start)) start = [...start].slice(0, -1).join('');
  start = start.replace(wordEnd(), '');
  let end = first.slice(start.length);
  for (const text of texts)
    while (!text.endsWith(end) || text.length - end.length < start.length) end = [...end].slice(1).join('');
  return `${start}*${end.replace(wordStart(), '')}`.replace(/\*+/g, '*');
}

/** Times that differ are one `*`, and the extension is written in its commonest case. */
function tailsOf(members: readonly Member[]): Path[] {
  const timeOf = ({ path, end, timeEnd }: Member): string => path.slice(end, timeEnd);
  const extensionOf = ({ path, text }: Member): string => path.slice(text.length);
  const hasOneTime = members.every((member) => timeOf(member) === timeOf(members[0]!));
  const [commonest] = largestGroup(members, extensionOf);
  return members.map((member) => {
    const time = hasOneTime ? timeOf(member) : timeOf(member).replace(/\d.*/s, '*');
    const extension = extensionOf(member).toLowerCase() === commonest.toLowerCase() ? commonest : extensionOf(member);
    return time + member.path.slice(member.timeEnd, member.text.length) + extension;
  });
}

/** Texts that differ only in their numbers are taken apart there. Each number may repeat the counter, or is a `*`. */
function partsOf(texts: readonly Path[], members: readonly Member[], counter: Counter): Part[] {
  if (texts.every((text) => text === texts[0])) return [texts[0]!];
  const repeatable = new RegExp(REPEATABLE, 'i');
  const rows = texts.map((text) => text.split(repeatable));
  const first = rows[0]!;
  const differsAt = (index: number): boolean => rows.some((row) => row[index] !== first[index]);
  if (rows.some((row) => row.length !== first.length) || first.some((_, index) => index % 2 === 0 && differsAt(index)))
    return [commonText(texts)];
  const repeats = counter.repeats();
  const parts = first.map((text, index): Part => {
    // A year that all members share still follows the counter, which --last may take beyond it.
    if (!differsAt(index) && !(counter.timeAt && /^\d{4}$/.test(text))) return text;
    const fits = (write: Writer): boolean => {
      let misfits = 0;
      // A rare file lies in the wrong folder, as when a job runs over midnight.
      const limit = rows.length * MAX_MISFIT_SHARE;
      return rows.every((row, at) => row[index] === write(BigInt(members[at]!.position)) || ++misfits <= limit);
    };
    return repeats.find(fits) ?? (differsAt(index) ? '*' : text);
  });
  return parts.some((part) => typeof part !== 'string') ? parts : [commonText(texts)];
}
