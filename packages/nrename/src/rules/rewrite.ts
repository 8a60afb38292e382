import { Move } from '@npaths/core/internal/moves';
import { nameStart, NpathsError, type Disk, type Located, type Path } from '@npaths/core/internal/paths';
import { compileBatches } from '@npaths/kit/select';
import {
  createCounter,
  Destination,
  stemLength,
  type Context,
  type Count,
  type Entry,
  type Scope,
} from '@npaths/kit/template';
import type { Options } from '../cli.js';
import { groupPairs, movePair, type Pairs, type Place } from '../pairs/index.js';
import type { Substitution } from '../substitution/substitution.js';
import { Continuation } from './continue.js';
import { noteDroppedExtension, type NameList } from './names.js';
import { mapEntries, type Rule } from './rule.js';
import { sanitizePlace } from './sanitize.js';

/** Substitutions, then `--to` and `--into`, then `--sanitize`. */
export function rewriteRule(
  substitutions: readonly Substitution[],
  options: Options,
  scope: Scope,
  pairs: Pairs,
  names: NameList | undefined,
): Rule {
  const destination = new Destination(options, { ...scope, hasCounter: true });
  const templates = [destination, ...substitutions.flatMap((substitution) => substitution.templates)];
  const uses = (variable: string): boolean => templates.some((template) => template.uses(variable));
  const isCounted = uses('n') || uses('total');
  checkOptionsAreUsed(options, uses, substitutions.length > 0);
  // Unless a template has {listed}, the line takes the place of the old name.
  const newNames = uses('listed') ? undefined : names;
  const dealOut = compileBatches(options, scope);
  const continuation = options.continue ? new Continuation(options) : undefined;

  const place = (entry: Entry, name: Path, count: Count | undefined, disk: Disk): Located => {
    let subfolder = '';
    let context: Context = { entry, name, n: count?.n, total: count?.total };
    const extension = options['stem-only'] ? name.slice(stemLength(entry, name)) : '';
    for (const substitution of substitutions) {
      const subject = context.name.slice(0, context.name.length - extension.length);
      const result = substitution.apply(subject, context) + extension;
      const cut = nameStart(result);
      if (cut > 0) subfolder += result.slice(0, cut);
      context = { entry, name: result.slice(cut), n: count?.n, total: count?.total };
    }
    const target = disk.locate(destination.spell(context, subfolder));
    return options.sanitize ? sanitizePlace(target, disk) : target;
  };

  return async (entries, disk) => {
    const membersByLeader = options.pair ? groupPairs(entries, pairs) : undefined;
    const leaders = membersByLeader ? [...membersByLeader.keys()] : entries;
    await dealOut?.(entries, options.pair ? (entry) => pairs.memberOf(entry)?.family ?? entry : undefined);
    await names?.assign(leaders);
    if (newNames) noteDroppedExtension(entries, newNames, scope);
    for (const template of templates) await template.load(leaders);
    const counter = isCounted ? createCounter(leaders, options) : undefined;
    const placeFor = (leader: Entry): Place => {
      let count = counter?.(leader);
      if (continuation && count) {
        count = continuation.count(leader, count, place(leader, leader.name, count, disk).folder);
        if (count === undefined) return (name) => ({ dir: leader.dir, folder: leader.folder, name });
      }
      return (name) => place(leader, name, count, disk);
    };
    if (membersByLeader === undefined)
      return {
        moves: mapEntries(entries, (entry) => new Move(entry, placeFor(entry)(newNames?.lineOf(entry) ?? entry.name))),
        disk,
      };

    // With {rand} in the template, each member would draw a folder of its own.
    const sharesFolder = destination.uses('rand');
    const units = mapEntries(leaders, (leader) =>
      movePair(leader, membersByLeader.get(leader)!, pairs, placeFor(leader), sharesFolder),
    );
    const bySource = new Map(units.flat().map((move) => [move.source, move]));
    return { moves: entries.map((entry) => bySource.get(entry)!), disk };
  };
}

function checkOptionsAreUsed(options: Options, uses: (variable: string) => boolean, substitutes: boolean): void {
  const counterOption = (['start', 'step', 'per-dir'] as const).find((name) => options[name] !== undefined);
  if (counterOption && !uses('n') && !uses('total'))
    throw new NpathsError(`--${counterOption} needs a rule that uses {n}`);
  const substitutionOption = (['fixed-strings', 'stem-only'] as const).find((name) => options[name]);
  if (substitutionOption && !substitutes)
    throw new NpathsError(`--${substitutionOption} needs a substitution, such as -e 's/old/new/'`);
  if (options.batch !== undefined && !uses('batch'))
    throw new NpathsError("--batch needs a rule that uses {batch}, as in --into 'part_{batch}'");
  const other = (['to', 'pair'] as const).find((name) => options[name] !== undefined);
  if (options.names !== undefined && other && !uses('listed'))
    throw new NpathsError(`--names with --${other} needs a rule that uses {listed}, as in --to '{listed}{ext}'`);
}
