import { NpathsError, pathOf, Problems } from '@npaths/core/internal/paths';
import { createRandom } from '@npaths/core/internal/system';
import type { Entry, Note, Scope } from '../template/context.js';
import { factsOf, FOUND_FACT } from '../template/facts.js';
import { compileRegex } from '../template/regex.js';
import { inGivenOrder } from './list-order.js';
import { compileSorter, type Sorter } from './sort.js';
import { compileCondition, type Condition } from './where.js';

export interface SelectOptions {
  readonly match?: string;
  readonly grep?: string;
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

/** `--match`, `--where`, `--grep` and `--sort`. Making one checks them, before any list is read. */
export class Selection {
  readonly scope: Scope;
  private readonly conditions: readonly Condition[];
  private readonly sorter: Sorter;

  constructor(
    private readonly options: SelectOptions,
    reporter?: { note: Note },
    additions?: Pick<Scope, 'extras' | 'timeShift'>,
  ) {
    const { where = [], sort = 'natural', 'field-sep': fieldSeparator = '_' } = options;
    if (fieldSeparator === '') throw new NpathsError('--field-sep expected at least one character');
    const [match, grep] = (['match', 'grep'] as const).map((name) => {
      const source = options[name];
      return source === undefined ? undefined : compileRegex(source, options['ignore-case'] ? 'i' : '', `--${name}`);
    });
    this.scope = {
      match,
      grep,
      isRecursive: options.recursive,
      hasBatch: options.batch !== undefined,
      fieldSeparator,
      now: new Date(),
      random: createRandom(options.seed),
      note: withoutRepeats((message) => reporter?.note(message)),
      dateFormat: options['date-format'],
      ...additions,
    };
    this.conditions = where.map((source) => compileCondition(source, this.scope));
    this.sorter = compileSorter(sort, this.scope, options.seed);
  }

  /** Whether `keep` may leave anything out. */
  get hasTests(): boolean {
    return this.scope.match !== undefined || this.scope.grep !== undefined || this.conditions.length > 0;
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

  /** Those that pass `--match`. */
  matching(entries: Entry[]): Entry[] {
    const { match } = this.scope;
    return match ? entries.filter(({ name }) => match.test(name)) : entries;
  }

  /** Each test sees only what passed the one before, so a cheap test spares files from being read. */
  async keep(entries: Entry[]): Promise<Entry[]> {
    const { grep, note } = this.scope;
    let kept = this.matching(entries);
    const narrow = (passed: Entry[]): Entry[] => (this.options.pair ? withWholeUnits(passed, kept) : passed);
    // A condition that reads content may need the groups of --grep. Those before it spare files from being searched.
    const early = this.conditions.findIndex(({ sides }) => sides.some((side) => side.readsContent));
    const cut = early === -1 ? this.conditions.length : early;
    for (const condition of this.conditions.slice(0, cut)) kept = narrow(await keepIf(kept, condition));
    if (grep)
      kept = narrow(await (await import('./grep.js')).keepMatchingFiles(kept, grep, this.options.encoding, note));
    for (const condition of this.conditions.slice(cut)) kept = narrow(await keepIf(kept, condition));
    return kept;
  }

  async order(entries: Entry[]): Promise<Entry[]> {
    const sorted = await this.sorter(entries);
    return this.options.reverse ? sorted.reverse() : sorted;
  }
}

async function keepIf(entries: Entry[], condition: Condition): Promise<Entry[]> {
  for (const side of condition.sides) await side.load(entries);
  const problems = new Problems();
  const kept = entries.filter((entry) => problems.attempt(pathOf(entry), () => condition.holds(entry)));
  problems.throwIfAny();
  return kept;
}

/** With `--pair`, one file that passes a test brings in its whole pair, with the groups that `--grep` found in it. */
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
