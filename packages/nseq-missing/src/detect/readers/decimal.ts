import { matchAt } from '@npaths/kit/numbers';
import { memberAt, readAll, type Column, type Counter, type Cursor } from '../../sequence/counter.js';
import { digitsEnd } from '../../list/cursor.js';
import { commonStride, countMissing, sampleOf, sortedValues } from '../../sequence/values.js';
import type { Settings } from '../../settings.js';

const DECIMAL = /(?<!\d\.)(-?(?:0|[1-9]\d{0,7}))(?:\.(\d{1,7}))?(?!\.?\d)/y;
const MIN_MEMBERS = 3;

/** Steps such as 0.05, 0.1 and 0.15. Versions and sections look alike, so the steps must be even, or carry into a whole number. */
export function decimalColumn(
  cursors: readonly Cursor[],
  { step, isPlain, prefersDates }: Settings,
): Column | undefined {
  if (isPlain || prefersDates || Number.isInteger(step?.count)) return undefined;
  if (!sampleOf(cursors).some(({ text, start }) => text[digitsEnd(text, start + 1)] === '.')) return undefined;
  const matches = readAll(cursors, ({ text, start }) => matchAt(DECIMAL, text, start) ?? undefined);
  if (matches === undefined) return undefined;
  const lengths = new Set(matches.map(([, , fraction = '']) => fraction.length));
  const [fewest, decimals] = [Math.min(...lengths), Math.max(...lengths)];
  const positionOf = (text: string): number => Math.round(Number(text) * 10 ** decimals);
  const counter: Counter = {
    unit: 'decimal',
    decimals,
    membersForAnyStride: MIN_MEMBERS,
    write: (position) => {
      const text = (Number(position) / 10 ** decimals).toFixed(decimals);
      return text.replace(new RegExp(`0{0,${decimals - fewest}}$`), '').replace(/\.$/, '');
    },
    bound: (text) => (/^[-+]?\d{1,8}(?:\.\d+)?$/.test(text) ? BigInt(positionOf(text)) : undefined),
    repeats: () => [],
  };
  const members = matches.map(([text], at) =>
    memberAt(cursors[at]!, cursors[at]!.start + text.length, positionOf(text)),
  );
  // 1.10 after 1.9 is a version.
  if (decimals === 0 || members.some(({ position }, at) => counter.write(BigInt(position)) !== matches[at]![0]))
    return undefined;
  const values = sortedValues(members) as Float64Array;
  const [stride, one] = [commonStride(values), 10 ** decimals];
  const isMixed = lengths.size > 1;
  const carries = values.some((value, at) => value % one === 0 && value - values[at - 1]! === stride);
  const isNearlyWhole = countMissing(values, stride) <= Math.max(1, values.length / 3);
  const isDecimal = isMixed
    ? carries || stride > 1 || isNearlyWhole
    : isNearlyWhole && (carries || Math.abs(values[0]!) < one);
  return step || (isDecimal && values.length >= MIN_MEMBERS)
    ? { members, evidence: 'plain', counterFor: () => counter }
    : undefined;
}
