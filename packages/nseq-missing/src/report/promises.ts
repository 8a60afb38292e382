// Every sequence passes through here, whichever way it was found. These promises hold for all of them:
// 1. A printed name is not in the list, and is printed once.
// 2. A gap is listed, or reported as not listed. Only numbers that plainly count nothing are passed over.
// 3. Past 100 missing for each one present, names are listed only if the user gives the range or asks for ranges.
import { NpathsError, withCommas } from '@npaths/core/internal';
import { countMissing } from '../counters/values.js';
import type { SortedList } from '../list/listing.js';
import { possibleGap, type Sequence } from '../sequences/sequence.js';
import type { Settings } from '../settings.js';
import { countsNothing, isBelieved, MAX_MISSING_PER_MEMBER, surroundingsIn, type Surroundings } from './evidence.js';
import { isRangeGiven, missingPositions, reportOn, withGaps, type Gap, type Report } from './gaps.js';

export interface Answer {
  /** The sequences that were checked, and whose gaps are listed. */
  readonly reports: Report[];
  /** Gaps that were seen, but are not listed. `isBelieved` ones are only too long for their few members. */
  readonly unlisted: (Report & { isBelieved?: boolean })[];
}

const MAX_MISSING_PER_PRESENT = 100;
const MAX_FAR_MEMBERS = 4;

export function answerFor(sequences: readonly Sequence[], list: SortedList, settings: Settings): Answer {
  const answer: Answer = { reports: [], unlisted: [] };
  const add = (sequence: Sequence, surroundings: Surroundings): void => {
    const isRanged = isRangeGiven(sequence, settings);
    const isDescribed = isRanged || (!sequence.isOuter && settings.isCounterGiven);
    if (!isDescribed && countsNothing(sequence, surroundings)) return;
    const parts = isDescribed ? undefined : withoutFarMembers(sequence, surroundings);
    if (parts) return parts.forEach((part) => add(part, surroundings));

    const report = reportOn(sequence, settings);
    const isTooLong =
      settings.printsEach && report.missingCount > MAX_MISSING_PER_PRESENT * Math.max(1, report.presentCount);
    const isAsked = isRanged || settings.step !== undefined;
    if (report.missingCount === 0n) answer.reports.push(...(sequence.isOuter ? [] : [report]));
    else if (!isAsked && !isDescribed && !isBelieved(sequence, surroundings)) answer.unlisted.push(report);
    else if (!isAsked && isTooLong) answer.unlisted.push({ ...report, isBelieved: true });
    else for (const own of withContents(report, settings)) answer.reports.push(own);
  };
  surroundingsIn(sequences, list.folderSizes).forEach((surroundings, at) => add(sequences[at]!, surroundings));
  return withoutListed(answer, list, settings);
}

/** A few members far beyond one end leave the others a sequence, and the gap up to them uncertain. */
function withoutFarMembers(sequence: Sequence, surroundings: Surroundings): Sequence[] | undefined {
  const { values, step, first, last } = sequence;
  if (countMissing(values, step) <= values.length || (first ?? last) !== undefined) return undefined;
  // In a list that holds nothing else, the far number may be the last frame of a render that has just begun.
  if (surroundings.share === 1 && isBelieved(sequence, surroundings)) return undefined;
  for (let count = 1; count <= Math.min(MAX_FAR_MEMBERS, values.length / 4); count++) {
    const [low, high] = [values.slice(0, -count), values.slice(count)];
    const near = [low, high].find((some) => countMissing(some, step) * 2 <= some.length);
    if (near === undefined) continue;
    const [from, to] = near === low ? [low.at(-1)!, values.at(-1)!] : [values[0]!, high[0]!];
    return [
      { ...sequence, values: near },
      possibleGap(sequence, BigInt(from) + BigInt(step), BigInt(to) - BigInt(step)),
    ];
  }
  return undefined;
}

/** A gap in an outer counter is reported as the sequences that it should hold, where those are known. */
function withContents(report: Report, settings: Settings): Report[] {
  const { sequence, missingCount, presentCount } = report;
  if (!sequence.contentsAt || missingCount > MAX_MISSING_PER_MEMBER * presentCount) return [report];
  const contents = [...missingPositions(report)].flatMap(sequence.contentsAt);
  return contents.length > 0 ? contents.map((one) => reportOn(one, settings)) : [report];
}

/** Takes out of the gaps each name that is in the list or printed already. A pattern that fits a listed name is uncertain. */
function withoutListed(answer: Answer, list: SortedList, settings: Settings): Answer {
  const missingCount = answer.reports.reduce((sum, report) => sum + report.missingCount, 0n);
  if (missingCount > settings.maxMissing) {
    if (!settings.printsEach) return answer;
    throw new NpathsError(
      `${withCommas(missingCount)} are missing, over the limit of ${withCommas(settings.maxMissing)}; use --print ranges, or raise --max-missing N`,
    );
  }
  const printed = new Set<string>();
  const reports = answer.reports.flatMap((report) => {
    const { pattern, counter } = report.sequence;
    const [gaps, unclear]: [Gap[], Gap[]] = [[], []];
    for (const position of missingPositions(report)) {
      const path = pattern.pathAt(position, counter.write(position));
      if (printed.size === printed.add(path).size || list.has(path)) continue;
      const fitsListed = path.includes('*') && !pattern.head.includes('*') && !settings.step && list.hasMatch(path);
      const own = fitsListed ? unclear : gaps;
      own.push({ from: own.at(-1)?.to === position - report.step ? own.pop()!.from : position, to: position });
    }
    if (unclear.length > 0) answer.unlisted.push(withGaps(report, unclear));
    return gaps.length > 0 || report.sequence.values.length > 0 ? withGaps(report, gaps) : [];
  });
  return { ...answer, reports };
}
