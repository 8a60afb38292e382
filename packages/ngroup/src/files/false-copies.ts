// Files that may equal another, and still are no reason to delete it or to be deleted for it.
import {
  createKeptCopyTest,
  groupBy,
  isAppleDouble,
  pathOf,
  plural,
  shown,
  type NotKept,
  type Path,
} from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';
import type { Request } from '../command/config.js';

const REASONS: Record<NotKept | 'attributes', string> = {
  working: 'that an unfinished run of nrename is working with',
  trash: 'in a trash folder that was not named',
  attributes: 'in which macOS keeps the attributes of another file',
};

/** Leaves out what is no kept copy, and AppleDouble files, of which many are equal and each is needed. */
export function withoutFalseCopies(entries: Entry[], request: Request): Entry[] {
  const whyNotKept = createKeptCopyTest([]);
  if (!entries.some((entry) => whyNotKept(entry) || isAppleDouble(entry))) return entries;
  return keptCopies(entries, ['', ...request.named], request, isAppleDouble);
}

/** A trash folder counts if one of the `named` paths is in it. What is left out gets a note. */
export function keptCopies(
  entries: readonly Entry[],
  named: readonly Path[],
  { disk, reporter }: Request,
  holdsAttributes?: (entry: Entry) => boolean,
): Entry[] {
  const whyNotKept = createKeptCopyTest(named.map((path) => disk.folderAt(path)));
  const byReason = groupBy(
    entries,
    (entry) => whyNotKept(entry) ?? (holdsAttributes?.(entry) ? 'attributes' : undefined),
  );
  for (const [reason, passedOver] of byReason) if (reason) reporter.note(`passed over ${describe(passedOver, reason)}`);
  return byReason.get(undefined) ?? [];
}

export function describe(entries: readonly Entry[], reason: keyof typeof REASONS): string {
  return `${plural(entries.length, 'path')} (${shown(pathOf(entries[0]!))}${entries.length > 1 ? ', ...' : ''}) ${REASONS[reason]}`;
}
