import type { Move } from '@npaths/core/internal/moves';
import { NpathsError, pathOf } from '@npaths/core/internal/paths';
import { asOperand, exampleLine } from '@npaths/kit/cli';
import { asTemplate } from '@npaths/kit/template';
import type { Options } from '../cli.js';

/** The way out of a refusal, where `--on-conflict` is not what the user is likely to want. */
export function explainConflict(error: unknown, moves: readonly Move[], options: Options): string | undefined {
  if (!(error instanceof NpathsError) || error.code !== 'NPATHS_CONFLICT') return undefined;
  const paths = new Set(error.problems.map(({ path }) => path));
  const taken = moves.filter((move) => !move.stays && paths.has(pathOf(move)) && move.folder.has(move.name));
  const merged = taken.find((move) => [move, move.source].every(({ folder, name }) => folder.hasSubfolder(name)));
  if (merged) {
    const how = options.copy ? '--copy' : options.link ? '--link' : '--prune-dirs';
    const into = `${asTemplate(pathOf(merged))}/{subdir}`;
    const words = ['-R', asOperand(pathOf(merged.source)), '--hidden', how, '--into', into];
    return `To merge one folder into the other${exampleLine('nrename', words)}`;
  }
  const canContinue = /\{n[}:|][^/]*$/.test(options.to ?? '') && !options.continue && options.names === undefined;
  return taken.length > 0 && canContinue ? 'To count on from the highest number in use, add --continue.' : undefined;
}
