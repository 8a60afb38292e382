import { didYouMean, pathOf, shown } from '@npaths/core/internal';
import { firstWithValue } from './alternatives.js';
import {
  contextOf,
  type Context,
  type Definition,
  type Entry,
  type Scope,
  type Variable,
  type VariableHelp,
  type VariableRow,
} from './context.js';
import { PARTNERS_FACT } from './facts.js';
import type { Call } from './parse.js';
import { groupsOf } from './regex.js';
import { VARIABLES } from './variables.js';

export const PARTNER_VARIABLE: VariableRow = {
  usage: '{with} {with.stem}',
  describe: 'The partner that the first --with found, and any variable of it',
  synonyms: { with: 'partner mate' },
  needs: 'hasPartner',
  option: '--with',
  find: (name, scope) => {
    const ofPartner = name === 'with' ? 'path' : /^with\.(.+)/s.exec(name)?.[1];
    const definition =
      ofPartner &&
      findVariable(ofPartner, { ...scope, hasPartner: false, hasCounter: false, hasKey: false, captures: undefined });
    return definition ? (format) => forPartner(definition(format, scope)) : undefined;
  },
};

/** Compiles `name:format`, or `a?b?c:format`. */
export function compileVariable({ name, argument }: Call, scope: Scope): Variable {
  const definitions = name.split('?').map((one) => findVariable(one, scope) ?? throwUnknown(one, scope));
  return (definitions.length === 1 ? definitions[0]! : firstWithValue(definitions))(argument, scope);
}

/** Whether a placeholder that starts with `name`, such as `stem` or `f2?stem`, would be understood. */
export function isVariable(name: string, scope: Scope): boolean {
  return name.split('?').every((one) => findVariable(one, scope) !== undefined);
}

function findVariable(name: string, scope: Scope): Definition | undefined {
  for (const row of rowsOf(scope)) {
    const definition = row.find(name, scope);
    if (definition) return definition;
  }
  return undefined;
}

function forPartner({ read, readUnpadded, load, instant, ...details }: Variable): Variable {
  const partnersOf = (entry: Entry): Entry[] => (entry.facts?.get(PARTNERS_FACT) as Entry[] | undefined) ?? [];
  const partnerIn = ({ entry, sidecar = entry }: Context): Context => {
    const partners = partnersOf(sidecar);
    if (partners.length === 1) return contextOf(partners[0]!);
    throw new Error(`{with} needs one partner, and it has ${partners.map(pathOf).map(shown).join(', ') || 'none yet'}`);
  };
  return {
    ...details,
    read: (context) => read(partnerIn(context)),
    readUnpadded: readUnpadded && ((context) => readUnpadded(partnerIn(context))),
    instant: instant && ((context) => instant(partnerIn(context))),
    load: load && ((entries) => load(entries.flatMap(partnersOf))),
  };
}

function rowsOf(scope: Scope): VariableRow[] {
  return [...VARIABLES, PARTNER_VARIABLE, ...(scope.extras ?? [])].filter(
    ({ needs }) => needs === undefined || scope[needs],
  );
}

function throwUnknown(name: string, scope: Scope): never {
  if (/^\d+$/.test(name))
    throw new Error(`there is no group {${name}}; groups are the (...) of the regex, --match or --grep`);
  const row = [...VARIABLES, PARTNER_VARIABLE].find(({ find }) => find(name, scope));
  if (row) throw new Error(`{${name}} ${row.option ? `needs ${row.option}` : 'has no value here'}`);
  const [, operand = '', sign, amount] = /^(.+?) *([-+]) *(\d+)$/.exec(name) ?? [];
  if (findVariable(operand, scope))
    throw new Error(
      `a template does no sums; use the filter add, as in {${operand}|add:${sign === '-' ? '-' : ''}${amount}}`,
    );
  throw new Error(`unknown variable {${name}}${suggestion(name, scope) || '; --help lists the variables'}`);
}

/** By meaning if the word is a known synonym, and else by spelling. */
function suggestion(typed: string, scope: Scope): string {
  const rows = rowsOf(scope);
  const groups = [scope.match, ...scope.greps].flatMap((regex) => (regex ? groupsOf(regex).names : []));
  const known = [...rows.flatMap(namesOf).filter((name) => findVariable(name, scope)), ...groups];
  const word = typed.toLowerCase().replace(/[-_ ]/g, '');
  const meant = new Set([
    ...rows.flatMap(({ synonyms = {} }) =>
      Object.keys(synonyms).filter((name) => synonyms[name]!.split(' ').includes(word)),
    ),
    ...known.filter((name) => name.endsWith(`.${word}`)),
  ]);
  if (meant.size === 0) return didYouMean(typed, known, (name) => `{${name}}`);
  const list = Array.from(meant, (name) => `{${name}}`).join(', ');
  return `; did you mean ${list.replace(/, (?=[^,]*$)/, ' or ')}?`;
}

function namesOf({ usage }: VariableHelp): string[] {
  return Array.from(usage.matchAll(/\{([^:}]+)/g), ([, name]) => name!);
}
