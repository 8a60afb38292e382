import type { Move } from '@npaths/core/internal/moves';
import { pathOf, shown, withCommas } from '@npaths/core/internal/paths';
import type { Note } from '@npaths/kit/template';

const NAMED_FILES = 10;

/**
 * `--skip-identical` parts a pair whose photo is at the target with another version of its sidecar. Call this before
 * the run, and the function that it returns afterwards, to name those sidecars.
 */
export function watchParted(moves: readonly Move[], note: Note): () => void {
  const units = new Set(moves.filter((move) => !move.stays).map((move) => move.unit ?? []));
  const asked = Array.from(units, (unit) => unit.filter((move) => !move.stays));
  // A member that is at the target, or that goes beside one that is, no longer has a stem of its own to claim.
  const claimsStem = (move: Move): boolean => move.stemLength !== undefined;
  return () => {
    const parted = asked
      .filter((unit) => unit.some((move) => move.stays && !claimsStem(move)))
      .flatMap((unit) =>
        unit.filter((move) => claimsStem(move) && (move.unit ?? []).every((one) => unit.includes(one))),
      );
    if (parted.length === 0) return;
    const lines = parted
      .slice(0, NAMED_FILES)
      .map((move) => `${shown(pathOf(move.source))} ${move.stays ? 'is skipped' : `goes to ${shown(pathOf(move))}`}`);
    if (parted.length > lines.length) lines.push(`and ${withCommas(parted.length - lines.length)} more`);
    note(
      ['not put beside its photo, which is at the target with another version of this file:', ...lines].join('\n  '),
    );
  };
}
