import { Move } from '@npaths/core/internal/moves';
import { nameStart, NpathsError, type Disk, type Located, type Path } from '@npaths/core/internal/paths';
import {
  createCounter,
  Destination,
  type Context,
  type Count,
  type Entry,
  type Scope,
} from '@npaths/core/internal/template';
import type { Options } from '../cli.js';
import { withStemOf, type Pairs } from '../pairs.js';
import type { Substitution } from '../substitution/substitution.js';
import { Continuation } from './continue.js';
import { mapEntries, type Rule } from './rule.js';
import { sanitizePlace } from './sanitize.js';

/** Substitutions, then `--to` and `--into`, then `--sanitize`. */
export function rewriteRule(
  substitutions: readonly Substitution[],
  options: Options,
  scope: Scope,
  pairs: Pairs,
): Rule {
  const destination = new Destination(options, { ...scope, hasCounter: true });
  const templates = [destination, ...substitutions.flatMap((substitution) => substitution.templates)];
  const isCounted = templates.some((template) => template.uses('n') || template.uses('total'));
  const counterOption = (['start', 'step', 'per-dir'] as const).find((name) => options[name] !== undefined);
  if (counterOption && !isCounted) throw new NpathsError(`--${counterOption} needs a rule that uses {n}`);
  const continuation = options.continue ? new Continuation(options) : undefined;

  const place = (entry: Entry, name: Path, count: Count | undefined, disk: Disk): Located => {
    let subfolder = '';
    let context: Context = { entry, name, n: count?.n, total: count?.total };
    for (const substitution of substitutions) {
      const result = substitution.apply(context);
      const cut = nameStart(result);
      if (cut > 0) subfolder += result.slice(0, cut);
      context = { entry, name: result.slice(cut), n: count?.n, total: count?.total };
    }
    const target = disk.locate(destination.spell(context, subfolder));
    return options.sanitize ? sanitizePlace(target, disk) : target;
  };

  return async (entries, disk) => {
    const leaders = pairs.regroup(entries);
    for (const template of templates) await template.load(leaders);
    const counter = isCounted ? createCounter(leaders, options) : undefined;
    const moves = mapEntries(leaders, (leader) => {
      const counted = counter?.(leader);
      const count =
        continuation && counted
          ? continuation.count(leader, counted, place(leader, leader.name, counted, disk).folder)
          : counted;
      const isSettled = continuation !== undefined && count === undefined;
      const first = new Move(leader, isSettled ? leader : place(leader, leader.name, count, disk));
      const partners = pairs.partnersOf(leader)?.map((member) => {
        if (isSettled) return new Move(member, member);
        // The first member's dates and hashes speak for all. Only the extension is each one's own.
        const own = place(leader, member.name, count, disk);
        return new Move(member, {
          ...(destination.uses('rand') ? first : own),
          name: withStemOf(first, member, own.name),
        });
      });
      if (partners) pairs.bind([first, ...partners]);
      return first;
    });
    return { moves: pairs.inListOrder(moves, entries), disk };
  };
}
