import { NpathsError, pathOf, Problems } from '@npaths/core/internal/paths';
import { createRandom } from '@npaths/core/internal/system';
import type { Entry, Note, Scope } from '../template/context.js';
import { compileRegex } from '../template/regex.js';
import { noteRegexSlips } from '../template/regex-slips.js';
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

  /** Each test sees only what passed the one before, so a cheap test spares files from being read. */
  async keep(entries: Entry[]): Promise<Entry[]> {
    const { match, grep, note } = this.scope;
    const check = match && noteRegexSlips(match, '--match', note);
    if (check) for (const { name } of entries) check(name);
    let kept = match ? entries.filter(({ name }) => match.test(name)) : entries;
    // A condition that reads content may need the groups of --grep. Those before it spare files from being searched.
    const early = this.conditions.findIndex(({ sides }) => sides.some((side) => side.readsContent));
    const cut = early === -1 ? this.conditions.length : early;
    for (const condition of this.conditions.slice(0, cut)) kept = await keepIf(kept, condition);
    if (grep) kept = await (await import('./grep.js')).keepMatchingFiles(kept, grep, this.options.encoding, note);
    for (const condition of this.conditions.slice(cut)) kept = await keepIf(kept, condition);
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

function withoutRepeats(note: Note): Note {
  const shown = new Set<string>();
  return (message) => {
    if (!shown.has(message)) note(message);
    shown.add(message);
  };
}
