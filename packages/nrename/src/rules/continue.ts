import {
  getOrAdd,
  literalPattern,
  NpathsError,
  onPath,
  readNames,
  type Folder,
  type Path,
} from '@npaths/core/internal';
import { parseTemplate, type Count, type Entry, type Placeholder } from '@npaths/kit/template';
import type { Options } from '../cli.js';

/** `--continue`: names that fit the template stay, and counting goes on after the highest of them. */
export class Continuation {
  private readonly pattern: RegExp;
  private readonly start: bigint;
  private readonly step: bigint;
  private readonly firstFree = new Map<Folder, bigint>();
  private readonly next = new Map<Folder | undefined, bigint>();

  constructor(private readonly options: Options) {
    this.pattern = patternOf(options.to!);
    this.start = options.start ?? 1n;
    this.step = options.step ?? 1n;
    if (this.step < 1n) throw new NpathsError('--continue needs a --step of 1 or more');
  }

  /** Gives nothing for a file that stays. One from another folder is always numbered, or it might collide. */
  count(entry: Entry, { total }: Count, target: Folder): Count | undefined {
    if (entry.folder === target && this.pattern.test(entry.name)) return undefined;
    const lane = this.options['per-dir'] ? target : undefined;
    const n = larger(
      this.next.get(lane) ?? this.start,
      getOrAdd(this.firstFree, target, () => this.afterHighest(target)),
    );
    this.next.set(lane, n + this.step);
    return { n, total };
  }

  private afterHighest(folder: Folder): bigint {
    const names: Path[] = folder.state === 'present' ? onPath(folder.path, () => readNames(folder.prefix || '.')) : [];
    return names.reduce((first, name) => {
      const digits = this.pattern.exec(name)?.[1];
      return digits === undefined ? first : larger(first, BigInt(digits) + this.step);
    }, this.start);
  }
}

function patternOf(template: string): RegExp {
  let pattern = '';
  for (const part of parseTemplate(template)) {
    if (typeof part !== 'string')
      pattern += part.variable.name === 'n' ? counterPattern(part, pattern.endsWith('.*')) : '.*';
    else if (part.includes('/')) pattern = literalPattern(part.slice(part.lastIndexOf('/') + 1));
    else pattern += literalPattern(part);
  }
  if (!pattern.includes('(\\d')) throw new NpathsError('--continue needs a --to whose name has {n}');
  return new RegExp(`^${pattern}$`, 'su');
}

function counterPattern({ variable, filters }: Placeholder, followsAnyText: boolean): string {
  if (filters.some(({ name }) => name !== 'pad'))
    throw new NpathsError('--continue cannot read back an {n} with a filter other than pad');
  const width = Math.max(1, Number(variable.argument ?? 0), ...filters.map(({ argument }) => Number(argument)));
  // A variable before the counter must not match the counter's first digits.
  return `${followsAnyText ? '(?<!\\d)' : ''}(\\d{${width},})`;
}

function larger(one: bigint, other: bigint): bigint {
  return one > other ? one : other;
}
