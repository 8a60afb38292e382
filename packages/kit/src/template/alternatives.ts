import { NpathsError, tryOr } from '@npaths/core/internal';
import { contextOf, type Context, type Definition, type Entry, type Scope, type Variable } from './context.js';

/** A file's metadata is damaged. Unlike a failure of the disk, this lets `{a?b}` go on to `b`. */
export class UnreadableValueError extends NpathsError {}

/** `{a?b?c}`: the first variable whose value is neither missing nor empty. */
export function firstWithValue(definitions: readonly Definition[]): Definition {
  return (format, scope) => {
    const variables = withFormat(definitions, format, scope);
    const kinds = new Set(variables.map(({ kind }) => kind));
    const kind =
      kinds.size === 1 ? variables[0]!.kind : (['key', 'date', 'tag'] as const).find((one) => kinds.has(one));

    const choose = (context: Context): { variable?: Variable; value?: string } => {
      let damage: UnreadableValueError | undefined;
      let empty: string | undefined;
      for (const variable of variables) {
        const value = readOrDamage(variable, context);
        if (value instanceof UnreadableValueError) damage ??= value;
        else if (value === '') empty = value;
        else if (value !== undefined) {
          if (damage) scope.note(`${damage.message}; the next variable was used`);
          return { variable, value };
        }
      }
      if (damage) throw damage;
      return { value: empty };
    };

    return {
      kind,
      readsContent: variables.some(({ readsContent }) => readsContent),
      load: (entries) => loadWhileMissing(variables, entries),
      read: (context) => {
        const { variable, value } = choose(context);
        // The slashes of a date make folders, and those of a tag that stands in for it must not.
        return kind === 'date' && variable?.kind !== 'date' ? value?.replace(/[/\0]/g, '_') : value;
      },
      instant: (context) => choose(context).variable?.instant?.(context),
    };
  };
}

/** In `{exif.date?stem:%Y}` the format is the date's, and the stem, which cannot take it, goes without. */
function withFormat(definitions: readonly Definition[], format: string | undefined, scope: Scope): Variable[] {
  const results = definitions.map((define): Variable | Error => {
    try {
      return define(format, scope);
    } catch (error) {
      return error as Error;
    }
  });
  const hasDate = results.some((result) => !(result instanceof Error) && result.kind === 'date');
  return results.map((result, index) => {
    if (!(result instanceof Error)) return result;
    if (hasDate) return definitions[index]!(undefined, scope);
    throw result;
  });
}

async function loadWhileMissing(variables: readonly Variable[], entries: readonly Entry[]): Promise<void> {
  // Only variables that read files are asked now. The others may use a name that a rule has yet to change.
  const loading = variables.filter(({ load }) => load !== undefined);
  for (const variable of loading) {
    await variable.load!(entries);
    if (variable !== loading.at(-1)) entries = entries.filter((entry) => !hasValue(variable, entry));
  }
}

function hasValue(variable: Variable, entry: Entry): boolean {
  return tryOr(() => Boolean((variable.readUnpadded ?? variable.read)(contextOf(entry))), false);
}

function readOrDamage(variable: Variable, context: Context): string | undefined | UnreadableValueError {
  try {
    return variable.readUnpadded?.(context) === '' ? '' : variable.read(context);
  } catch (error) {
    if (error instanceof UnreadableValueError) return error;
    throw error;
  }
}
