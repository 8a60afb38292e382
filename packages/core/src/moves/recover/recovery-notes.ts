import type { Path } from '../../paths/bytes.js';
import { NpathsError, plural, shown } from '../../paths/errors.js';
import type { Recovery } from '../journal/choose.js';

const SHOWN_PATHS = 3;

/** For paths that hold a file which the run does not know. */
export function describeUnknown(paths: readonly Path[], recovery: Recovery): string {
  const outcome = recovery === 'undo' ? 'undone by name' : 'resumed by name';
  return `${namePaths(paths)}: saved anew or replaced since the run; ${outcome}`;
}

export function withHint(error: unknown, hint: string): unknown {
  if (!(error instanceof NpathsError)) return error;
  const { code, cause, problems } = error;
  return new NpathsError(`${error.message}\n  ${hint}`, { code, cause, problems });
}

/** The first few of some paths. */
export function namePaths(paths: readonly Path[]): string {
  const others = paths.length > SHOWN_PATHS ? ` and ${plural(paths.length - SHOWN_PATHS, 'other')}` : '';
  return paths.slice(0, SHOWN_PATHS).map(shown).join(', ') + others;
}
