import { NpathsError } from '@npaths/core/internal/paths';
import type { Template } from '@npaths/kit/template';
import type { Options } from '../cli.js';

const SIZE_OPTIONS = ['min', 'max', 'skip', 'skip-size'];

/** The combinations that the declaration in cli.ts cannot express. */
export function checkOptions(options: Options, template: Template | undefined, note: (text: string) => void): void {
  const { min = 0, max = Infinity, against } = options;
  if (min > max) throw new NpathsError('--min is larger than --max');
  if (options.each && !against && (template || options['by-content'])) {
    throw new NpathsError(
      `--each and --${template ? 'by' : 'by-content'} cannot be used together; pipe one ngroup into ngroup --each`,
    );
  }
  if (!against) return;
  if (template?.uses('n') || template?.uses('total'))
    throw new NpathsError('--against needs a key that the files of the reference have too, so not {n} or {total}');
  const sizeOption = SIZE_OPTIONS.find((name) => name in options);
  if (sizeOption === undefined) return;
  if (options.invert)
    throw new NpathsError(`--against --invert prints every file that has no match, so it takes no --${sizeOption}`);
  note(`--${sizeOption} counts only the listed files, not their matches; without it, all that match are printed`);
}
