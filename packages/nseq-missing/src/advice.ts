import { plural, shown, withCommas, type Path } from '@npaths/core/internal/paths';
import type { Report } from './gaps.js';
import { patternOf } from './print.js';

const MAX_OF_A_KIND = 5;
const SUSPICIOUS_RATIO = 10n;

/** What a person should know before trusting the answer. */
export function advise(reports: readonly Report[], strays: readonly Path[], hasPattern: boolean): string[] {
  const about = (tell: (report: Report) => string | false): string[] => {
    const messages = reports.flatMap((report) => {
      const message = tell(report);
      return message === false ? [] : `${shown(patternOf(report))}: ${message}`;
    });
    const unlisted = messages.length - MAX_OF_A_KIND;
    return unlisted > 0
      ? [...messages.slice(0, MAX_OF_A_KIND), `and likewise for ${plural(unlisted, 'other sequence')}`]
      : messages;
  };
  const presentCount = reports.reduce((sum, report) => sum + report.presentCount, 0);
  return [
    ...about(
      ({ sequence }) =>
        sequence.isGuess && `took the ${sequence.unit} in brackets as the counter; --match picks another`,
    ),
    ...about(
      ({ sequence }) => sequence.hasMixedPadding && 'the padding is mixed; missing names get the commonest width',
    ),
    ...about(
      ({ offStride, sequence }) =>
        offStride.length > 0 &&
        `${plural(offStride.length, 'member')} off the --step, first ${sequence.write(offStride[0]!)}`,
    ),
    ...about((report) => !hasPattern && isSuspicious(report) && describeSuspicion(report)),
    ...(strays.length > presentCount
      ? [
          `${plural(strays.length, 'numbered name')} such as ${shown(strays[0]!)} fit no sequence and went unchecked; --match says which number counts`,
        ]
      : []),
  ];
}

function isSuspicious({ missingCount, presentCount }: Report): boolean {
  return missingCount > 0n && missingCount >= SUSPICIOUS_RATIO * BigInt(presentCount);
}

function describeSuspicion({ missingCount, presentCount, sequence }: Report): string {
  const hint =
    sequence.unit === 'day'
      ? "--step 7 counts weeks, and --match '(\\d{4}-?\\d\\d)' months"
      : 'if that is not the counter, pick it with --match, or give a --step';
  return `${withCommas(missingCount)} missing against ${withCommas(presentCount)} present; ${hint}`;
}
