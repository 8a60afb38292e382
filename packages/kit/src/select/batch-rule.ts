import { display, foldPath, NpathsError } from '@npaths/core/internal/paths';
import { parseBytes } from '../numbers/size.js';

export type BatchRule =
  | { readonly kind: 'count'; readonly count: number }
  | { readonly kind: 'size'; readonly bytes: number }
  | { readonly kind: 'shares'; readonly shares: readonly Share[] };

export interface Share {
  /** A share that has none goes by its number. */
  readonly name: string | undefined;
  /** Out of `WHOLE`. Whole numbers add up exactly, which 33.3 and 66.7 may not. */
  readonly parts: number;
}

export const WHOLE = 1_000_000;

const PERCENT = WHOLE / 100;
// The name becomes that of a folder, or an argument of a command.
const SHARE = /^\s*(?:([^\s=/\\.-][^=/\\]*?)\s*=\s*)?(\d+(?:\.\d{1,4})?)\s*%\s*$/;

/** Reads the value of `--batch`. */
export function parseBatchRule(text: string): BatchRule {
  if (/^0*[1-9]\d{0,14}$/.test(text)) return { kind: 'count', count: Number(text) };
  const bytes = (/[a-z]$/i.test(text) && parseBytes(text)) || 0;
  if (bytes > 0) return { kind: 'size', bytes };
  const shares = text.split(',').map((share): Share => {
    const [, name, percent] = SHARE.exec(share) ?? [];
    if (percent !== undefined && Number(percent) > 0) return { name, parts: Math.round(Number(percent) * PERCENT) };
    throw new NpathsError(
      `--batch expected a count, a size or shares, such as 1000, 4GB or train=80%,test=20%, got ${display(text)}`,
    );
  });
  const sum = shares.reduce((total, { parts }) => total + parts, 0);
  if (sum !== WHOLE)
    throw new NpathsError(`--batch ${display(text)}: the shares add up to ${sum / PERCENT}%, not 100%`);
  if (new Set(shares.map(({ name }, index) => foldPath(name ?? String(index + 1)))).size < shares.length)
    throw new NpathsError(`--batch ${display(text)}: each share needs a name of its own`);
  return { kind: 'shares', shares };
}
