import { createRandom, mapEach, NpathsError } from '@npaths/core/internal';
import type { Entry, Note, Scope } from '../template/context.js';
import { factsOf, FOUND_FACT, GREP_FACT, PARTNERS_FACT } from '../template/facts.js';
import { compileRegex } from '../template/regex.js';
import { inGivenOrder } from './list-order.js';
import { Partners } from './partners.js';
import { compileSorter, type Sorter } from './sort.js';
import { compileCondition, type Condition } from './where.js';

export interface SelectOptions {
  readonly match?: string;
  readonly grep?: readonly string[];
  readonly with?: readonly string[];
  readonly without?: readonly string[];
  readonly encoding?: string;
  readonly 'ignore-case'?: boolean;
  readonly where?: readonly string[];
  readonly sort?: string;
  readonly reverse?: boolean;
  readonly 'field-sep'?: string;
  readonly seed?: string;
  readonly recursive?: boolean;
  readonly batch?: string;
  readonly pair?: boolean;
  readonly 'date-format'?: string;
}

interface Test {
  /** Tests run from the lowest rank up. */
  readonly rank: number;
  readonly run: (entries: Entry[]) => Promise<Entry[]>;
}

const RANKS = { ofNames: 0, ofPartners: 1, grep: 2, ofContent: 3 };

/** `--match`, `--where`, `--with`, `--grep` and `--sort`. Making one checks them, before any list is read. */
export class Selection {
  readonly scope: Scope;
  private readonly tests: readonly Test[];
  private readonly sorter: Sorter;

  constructor(
    private readonly options: SelectOptions,
    reporter?: { note: Note },
    additions?: Pick<Scope, 'extras' | 'timeShift'>,
  ) {
    const { sort = 'natural', 'field-sep': fieldSeparator = '_' } = options;
    if (fieldSeparator === '') throw new NpathsError('--field-sep expected at least one character');
    const flags = options['ignore-case'] ? 'i' : '';
    this.scope = {
      match: options.match === undefined ? undefined : compileRegex(options.match, flags, '--match'),
      greps: options.grep?.map((source) => compileRegex(source, flags, '--grep')) ?? [],
      hasPartner: options.with !== undefined,
      isRecursive: options.recursive,
      hasBatch: options.batch !== undefined,
      fieldSeparator,
      now: new Date(),
      random: createRandom(options.seed),
      note: withoutRepeats((message) => reporter?.note(message)),
      encoding: options.encoding,
      dateFormat: options['date-format'],
      ...additions,
    };
    this.tests = compileTests(options, this.scope);
    this.sorter = compileSorter(sort, this.scope, options.seed);
  }

  /** Whether `keep` may leave anything out. */
  get hasTests(): boolean {
    return this.scope.match !== undefined || this.tests.length > 0;
  }

  async choose(entries: Entry[]): Promise<Entry[]> {
    return this.order(await this.keep(entries));
  }

  /** As `choose`, for a job whose result depends on the order. With no `--sort`, a list keeps an order of its own. */
  async chooseInGivenOrder(entries: Entry[], isPiped: boolean): Promise<Entry[]> {
    if (this.options.sort !== undefined) return this.choose(entries);
    const ordered = inGivenOrder(entries, await this.keep(entries), isPiped);
    return this.options.reverse ? ordered.toReversed() : ordered;
  }

  /** The entries that pass `--match`. */
  matching(entries: Entry[]): Entry[] {
    const { match } = this.scope;
    return match ? entries.filter(({ name }) => match.test(name)) : entries;
  }

  /** Each test sees only what passed the one before, so a cheap test spares files from being read. */
  async keep(entries: Entry[]): Promise<Entry[]> {
    let kept = this.matching(entries);
    for (const { run } of this.tests) {
      const passed = await run(kept);
      kept = this.options.pair ? withWholeUnits(passed, kept) : passed;
    }
    return kept;
  }

  async order(entries: Entry[]): Promise<Entry[]> {
    const sorted = await this.sorter(entries);
    return this.options.reverse ? sorted.reverse() : sorted;
  }
}

/** A test that reads content may need the groups of `--grep`. Those before it spare files from being searched. */
function compileTests(options: SelectOptions, scope: Scope): Test[] {
  const partnerTests = (['with', 'without'] as const).flatMap((name) =>
    (options[name] ?? []).map((source, index): Test => {
      const isFirst = name === 'with' && index === 0;
      const partners = new Partners(source, { ...scope, hasPartner: scope.hasPartner && !isFirst }, `--${name}`);
      const holds = (entry: Entry): boolean => {
        const found = partners.of(entry);
        if (isFirst && found.length > 0) factsOf(entry).set(PARTNERS_FACT, found);
        return found.length > 0 === (name === 'with');
      };
      const rank = partners.template.readsContent ? RANKS.ofContent : RANKS.ofPartners;
      return { rank, run: (entries) => keepIf(entries, { sides: [partners.template], holds }) };
    }),
  );
  let rank = RANKS.ofNames;
  const conditions = (options.where ?? []).map((source): Test => {
    const condition = compileCondition(source, scope);
    if (condition.sides.some((side) => side.uses('with'))) rank = Math.max(rank, partnerTests[0]!.rank);
    if (condition.sides.some((side) => side.readsContent)) rank = RANKS.ofContent;
    return { rank, run: (entries) => keepIf(entries, condition) };
  });
  const greps = scope.greps.map((regex, index): Test => ({
    rank: RANKS.grep,
    run: async (entries) =>
      (await import('./grep.js')).keepMatchingFiles(entries, regex, GREP_FACT + index, options.encoding, scope.note),
  }));
  return [...partnerTests, ...conditions, ...greps].sort((one, other) => one.rank - other.rank);
}

async function keepIf(entries: Entry[], condition: Condition): Promise<Entry[]> {
  for (const side of condition.sides) await side.load(entries);
  const passes = mapEach(entries, (entry) => condition.holds(entry));
  return entries.filter((_, index) => passes[index]);
}

/** With `--pair`, one file that passes a test brings in its whole pair, with what the test found for it. */
function withWholeUnits(passed: readonly Entry[], entries: readonly Entry[]): Entry[] {
  const firstPassed = new Map(passed.toReversed().map((entry) => [entry.member?.unit ?? entry, entry]));
  return entries.filter((entry) => {
    const first = firstPassed.get(entry.member?.unit ?? entry);
    for (const [fact, value] of first?.facts ?? [])
      if (fact.startsWith(FOUND_FACT) && !entry.facts?.has(fact)) factsOf(entry).set(fact, value);
    return first !== undefined;
  });
}

function withoutRepeats(note: Note): Note {
  const shown = new Set<string>();
  return (message) => {
    if (!shown.has(message)) note(message);
    shown.add(message);
  };
}
