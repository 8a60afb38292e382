import {
  Move,
  nameStart,
  NpathsError,
  pathError,
  pathOf,
  shown,
  type Disk,
  type Folder,
  type Located,
  type Path,
} from '@npaths/core/internal';
import type { UnitRule } from '@npaths/kit/companions';
import { compileBatches } from '@npaths/kit/select';
import {
  createCounter,
  Destination,
  refuseHidden,
  stemLength,
  type Context,
  type Count,
  type Entry,
  type Scope,
} from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Substitution } from '../substitution/substitution.js';
import { Continuation } from './continue.js';
import { Deal } from './deal.js';
import type { NameList } from './names.js';
import { leadersOf, movesOfUnits, type Rule } from './rule.js';
import { sanitizePlace } from './sanitize.js';

// A typed extension, a variable after a dot, a variable that holds the old extension, or plainly none.
const GIVES_EXTENSION = /\.(?:[^./{}]+|\{[^{}]*\})$|[{?.](?:ext|name|path)[}:|?]|^\{stem\}$/;

/** Substitutions, then `--to` and `--into`, then `--sanitize`. */
export function rewriteRule(
  substitutions: readonly Substitution[],
  options: Options,
  scope: Scope,
  names: NameList | undefined,
): Rule {
  const destination = new Destination(options, { ...scope, hasCounter: true });
  const templates = [destination, ...substitutions.flatMap((substitution) => substitution.templates)];
  const uses = (variable: string): boolean => templates.some((template) => template.uses(variable));
  const isCounted = uses('n') || uses('total');
  checkOptionsAreUsed(options, uses, substitutions.length > 0);
  // Unless a template has {listed}, the line takes the place of the old name.
  const newNames = uses('listed') ? undefined : names;
  const batcher = compileBatches(options, scope);
  const isRandom = destination.uses('rand');
  const dropsExtensions = options.to === undefined ? newNames !== undefined : !GIVES_EXTENSION.test(options.to);
  const continuation = options.continue ? new Continuation(options) : undefined;

  const ruleWith = (entry: Entry, count: Count | undefined, disk: Disk): UnitRule => {
    const contextWith = (name: Path): Context => ({ entry, name, n: count?.n, total: count?.total });
    const substitute = (oldName: Path): Path => {
      let [subfolder, name] = ['', newNames?.lineOf(entry) ?? oldName];
      const extension = options['stem-only'] ? name.slice(stemLength(entry, name)) : '';
      for (const { apply, typed } of substitutions) {
        const result = apply(name.slice(0, name.length - extension.length), contextWith(name)) + extension;
        refuseHidden(result, typed, name, entry);
        const cut = nameStart(result);
        [subfolder, name] = [subfolder + result.slice(0, cut), result.slice(cut)];
      }
      return subfolder + name;
    };
    const place = (path: Path): Located => {
      const cut = nameStart(path);
      const target = disk.locate(destination.spell(contextWith(path.slice(cut)), path.slice(0, cut)));
      return options.sanitize ? sanitizePlace(target, disk) : target;
    };
    return { substitute, place, isRandom };
  };

  return async (entries, disk) => {
    const leaders = leadersOf(entries);
    await names?.assign(leaders);
    for (const template of templates) await template.load(leaders);
    const folderOf = (entry: Entry, count: Count = { n: 0n, total: 0 }): Folder => {
      const { substitute, place } = ruleWith(entry, count, disk);
      return place(substitute(entry.name)).folder;
    };
    const deal = batcher && new Deal(entries, options, disk);
    await batcher?.(entries, (entry, batch) => deal!.heldIn(folderOf({ ...(entry.member?.photo ?? entry), batch })));

    const counter = isCounted ? createCounter(leaders, options) : undefined;
    const ruleFor = (leader: Entry): UnitRule => {
      let count = counter?.(leader);
      if (continuation && count) {
        count = continuation.count(leader, count, folderOf(leader, count));
        if (count === undefined) return { substitute: String, place: (name) => ({ ...leader, name }) };
      }
      return ruleWith(leader, count, disk);
    };
    const moves = movesOfUnits(entries, ruleFor, options.pair ?? false);
    deal?.check(moves);
    if (dropsExtensions) refuseDroppedExtensions(moves, names !== undefined);
    return { moves, disk };
  };
}

/** `--to 'photo_{n}'` on many pictures is a slip. For one file, the whole name is taken as meant, as with mv. */
function refuseDroppedExtensions(moves: readonly Move[], hasNames: boolean): void {
  const extension = /(?<=.)\.\d?[a-z][a-z\d]{0,4}$/is;
  const dropped = moves.find(({ source, name, isCompanion }) => {
    const old = extension.exec(source.name)?.[0];
    if (old === undefined || isCompanion || source.folder.hasSubfolder(source.name)) return false;
    return hasNames ? !/.\.[^.\s]+$/s.test(name) : !extension.test(name);
  });
  if (dropped === undefined || moves.length < 2) return;
  const keep = hasNames ? "--to '{listed}{ext}'" : '{ext} at the end of --to';
  const drop = hasNames ? "--to '{listed}{ext|slice:0:0}'" : '{ext|slice:0:0}';
  throw pathError(
    pathOf(dropped.source),
    `would become ${shown(dropped.name)}, with no extension; ${keep} keeps it, and ${drop} drops it`,
  );
}

function checkOptionsAreUsed(options: Options, uses: (variable: string) => boolean, substitutes: boolean): void {
  const counterOption = (['start', 'step', 'per-dir'] as const).find((name) => options[name] !== undefined);
  if (counterOption && !uses('n') && !uses('total') && !(counterOption === 'per-dir' && options.batch))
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
