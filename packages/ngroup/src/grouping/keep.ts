// `--keep`. What the rules do not keep is printed, and often piped into rm.
import {
  display,
  extensionStart,
  getOrAdd,
  groupBy,
  mapEach,
  NpathsError,
  pathError,
  pathOf,
  PlaceMap,
  prefixFrom,
  shown,
  type Disk,
  type Path,
} from '@npaths/core/internal';
import { DAY_MS, layoutOf, MINUTE_MS, nameDateReader, parseDuration, type NameDate } from '@npaths/kit/numbers';
import type { Group } from '@npaths/kit/select';
import { compileDateFormat, prefetchStats, statsOf, type Entry, type Scope } from '@npaths/kit/template';
import { RealFiles } from '../files/real-files.js';

export interface KeepRules {
  readonly counts: ReadonlyMap<string, number>;
  /** In milliseconds. */
  readonly within: number;
}

export interface KeepContext {
  /** Whether `--by` says what a series is. */
  readonly hasKeys: boolean;
  readonly scope: Scope;
  readonly disk: Disk;
  /** Whether to say which rules keep each file. */
  readonly explain: boolean;
}

interface Backup {
  /** Milliseconds since 1970, of a clock in UTC that shows the local time. */
  readonly clock: number;
  /** What is left of its path without the date. */
  readonly series: string;
}

/** For each rule that counts, what two backups have in common if it keeps only the newer. */
const PERIODS = new Map([
  ['last', '%F %T.%L'],
  ['daily', '%F'],
  ['weekly', '%G-%V'],
  ['monthly', '%Y-%m'],
  ['yearly', '%Y'],
]);
const CHECKSUM = /\.(?:md5|sha\d*|b2|b3|xxh\d*|sfv|asc|sig|minisig)(?:sums?)?$/i;

export function parseKeepRules(text: string): KeepRules {
  const values = new Map<string, number>();
  for (const rule of text.split(',')) {
    const [, name = '', value = ''] = /^\s*([a-z]+)\s*=\s*(\d\S*)\s*$/.exec(rule) ?? [];
    const amount =
      name === 'within' ? parseDuration(value) : PERIODS.has(name) && /^\d+$/.test(value) ? Number(value) : undefined;
    if (amount === undefined || values.has(name))
      throw new NpathsError(
        `--keep expected rules such as last=2,daily=7,weekly=4,monthly=12,yearly=3,within=30d, each once, got ${display(rule)}`,
      );
    values.set(name, amount);
  }
  if (![...values.values()].some(Boolean)) throw new NpathsError(`--keep ${display(text)} keeps nothing`);
  const within = values.get('within') ?? 0;
  values.delete('within');
  return { counts: values, within };
}

/** What the rules do not keep, in one group for each series. `groups` are those of `--by`, or one of all paths. */
export async function withoutKept(groups: readonly Group[], rules: KeepRules, context: KeepContext): Promise<Group[]> {
  const { hasKeys, scope, disk, explain } = context;
  const all = groups.flatMap(({ members }) => members);
  const backupOf = findChecksums(all);
  const members = await RealFiles.examine([{ key: '', members: all }], false, disk);
  const dated = await dateBackups(
    all.filter((entry) => !backupOf.has(entry)),
    members.countsIn(all),
    context,
  );
  if (!hasKeys) refuseUnclearTimes(dated);

  const keyOf = new Map(groups.flatMap(({ key, members }) => members.map((entry) => [entry, key])));
  const seriesOf = (entry: Entry): string => (hasKeys ? keyOf.get(entry)! : dated.get(entry)!.series);
  const rulesOf = new Map<Entry, string[]>();
  for (const series of groupBy(dated.keys(), seriesOf).values()) {
    const clocks = series.filter(members.countsIn(series)).map((entry) => dated.get(entry)!.clock);
    const rulesAt = applyRules(clocks, rules, localClock(scope.now.getTime()));
    for (const entry of series) rulesOf.set(entry, rulesAt(dated.get(entry)!.clock));
    // A job that fails each night leaves empty files, which must not push out the last real backup.
    const filled = series.filter((entry) => members.sizeOf(entry) > 0);
    const last = filled.sort((one, other) => dated.get(one)!.clock - dated.get(other)!.clock).at(-1);
    if (last && rulesOf.get(last)!.length === 0) rulesOf.set(last, ['newest that is not empty']);
  }

  // A link that has no date is no backup, and stays.
  const keeping = (entry: Entry): string[] => rulesOf.get(backupOf.get(entry) ?? entry) ?? ['no date'];
  const kept = all.filter((entry) => keeping(entry).length > 0);
  for (const entry of explain ? kept : []) scope.note(`keeps ${shown(pathOf(entry))}: ${keeping(entry).join(', ')}`);
  const isNeeded = members.neededBy(kept);
  const rest = all.filter((entry) => keeping(entry).length === 0 && !isNeeded(backupOf.get(entry) ?? entry));
  return Array.from(
    groupBy(rest, (entry) => seriesOf(backupOf.get(entry) ?? entry)),
    ([key, members]) => ({ key, members }),
  );
}

/** Gives the rules that keep what was made at a time. The newest backup of a series is always kept. */
function applyRules(
  clocks: readonly number[],
  { counts, within }: KeepRules,
  now: number,
): (clock: number) => string[] {
  const newestFirst = clocks.toSorted((one, other) => other - one);
  const keptBy = new Map<number, string[]>();
  for (const [rule, count] of counts) {
    const periodOf = compileDateFormat(PERIODS.get(rule)!);
    const seen = new Set<string>();
    for (const clock of newestFirst) {
      const period = periodOf(new Date(clock), 0);
      if (seen.has(period)) continue;
      if (seen.add(period).size > count) break;
      getOrAdd(keptBy, clock, () => []).push(rule);
    }
  }
  return (clock) => {
    // A date with no time may be of the end of its day.
    const isWithin = within > 0 && clock + (clock % DAY_MS === 0 ? DAY_MS : 0) > now - within;
    const rules = [...(keptBy.get(clock) ?? []), ...(isWithin ? ['within'] : [])];
    return rules.length === 0 && clock >= newestFirst[0]! ? ['newest'] : rules;
  };
}

/** By the dates in the names or, if none has one, by the times of the files. */
async function dateBackups(
  entries: readonly Entry[],
  counts: (entry: Entry) => boolean,
  { scope, disk }: KeepContext,
): Promise<Map<Entry, Backup>> {
  const read = nameDateReader(scope.dateFormat);
  const dated = new Map<Entry, Backup>();
  mapEach(entries, (entry) => {
    const backup = readPath(prefixFrom(disk.workingDirectory, entry.dir) + entry.name, read);
    if (backup) dated.set(entry, backup);
  });
  const [withDate, without] = [true, false].map((has) =>
    entries.find((entry) => counts(entry) && dated.has(entry) === has),
  );
  if (withDate && without)
    throw pathError(
      pathOf(without),
      `has no date in its name, and ${shown(pathOf(withDate))} has one; leave out one kind with --exclude or --match`,
    );
  if (withDate) return dated;
  await prefetchStats(entries);
  return new Map(entries.map((entry) => [entry, { clock: localClock(Math.floor(statsOf(entry).mtime)), series: '' }]));
}

/** The date in the name, or else in the nearest folder that has one. */
function readPath(path: Path, read: (name: Path) => NameDate | undefined): Backup | undefined {
  const names = path.normalize().split('/');
  const dates = names.map((name) => read(name) ?? (name === names.at(-1) ? unixTimeIn(name) : undefined));
  const date = dates.findLast(Boolean);
  if (date === undefined) return undefined;
  // The folders of 2024/05/db-2024-05-01.gz only repeat its date.
  const [year, month, day] = new Date(date.wallTime).toISOString().split(/\D/);
  const repeatsDate = (name: Path): boolean =>
    /^[\d_.-]+$/.test(name) && [year, month, day, year! + month!].includes(name.replace(/\D/g, ''));
  const rest = names.map((name, at) => {
    const own = dates[at];
    if (own) return `${name.slice(0, own.start)}*${name.slice(own.end)}`;
    return at < names.length - 1 && repeatsDate(name) ? '*' : name;
  });
  const clock =
    date.offsetMinutes === undefined ? date.wallTime : localClock(date.wallTime - date.offsetMinutes * MINUTE_MS);
  return { clock, series: rest.join('/') };
}

/** As `date +%s` writes it. */
function unixTimeIn(name: Path): NameDate | undefined {
  const start = name.search(/(?<![\da-z])1\d{9}(?![\da-z])/i);
  return start === -1 ? undefined : layoutOf('%s').readAt(name, start);
}

/** Four digits after a date may be its time, or the number of a shard or a customer. */
function refuseUnclearTimes(dated: ReadonlyMap<Entry, Backup>): void {
  const seen = new Map<string, string>();
  for (const [entry, { series }] of dated) {
    const withoutTime = series.replace(/(?<=\*)\D?(?:[01]\d|2[0-3])\D?[0-5]\d(?!\d)/, '*');
    if (getOrAdd(seen, withoutTime, () => series) === series) continue;
    throw pathError(
      pathOf(entry),
      "the digits after its date may be a time. If so, give --date-format, as in '%F_%H%M'. If not, say what a series is with --by",
    );
  }
}

/** The backup that each checksum or signature is of. */
function findChecksums(entries: readonly Entry[]): Map<Entry, Entry> {
  const byName = new PlaceMap<Entry>();
  for (const entry of entries.filter(({ name }) => !CHECKSUM.test(name))) {
    byName.add(entry.folder, entry.name.slice(0, extensionStart(entry.name)), entry);
    byName.set(entry.folder, entry.name, entry);
  }
  const backups = new Map<Entry, Entry>();
  for (const entry of entries) {
    const backup = CHECKSUM.test(entry.name) && byName.get(entry.folder, entry.name.replace(CHECKSUM, ''));
    if (backup) backups.set(entry, backup);
  }
  return backups;
}

function localClock(instant: number): number {
  return instant - new Date(instant).getTimezoneOffset() * MINUTE_MS;
}
