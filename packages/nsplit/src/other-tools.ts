import { asOperand, exampleLine, isMissing, optionWords, type Invocation } from '@npaths/kit/cli';
import { leadsToFolder, splitPath, withoutTrailingSlash } from '@npaths/core/internal/paths';
import type { Options } from './cli.js';

const CSPLIT_PATTERN = /^\/(.+)\/$/s;

/** Recognises the prefix that split takes after the file, and the pattern that csplit takes. */
export function explainOperands({ options, operands, given }: Invocation<Options>): string | undefined {
  const [first, second, ...others] = operands;
  if (first === undefined || second === undefined || (first !== '-' && isMissing(first))) return undefined;
  const filter = options.filter ? ['--filter', ...options.filter] : [];
  const withOptions = (...words: string[]): string =>
    exampleLine('nsplit', [
      ...words,
      ...optionWords(given.filter(({ name }) => name !== 'filter')),
      asOperand(first),
      ...filter,
    ]);
  const pattern = CSPLIT_PATTERN.exec(second)?.[1];
  if (pattern !== undefined && isMissing(second))
    return `To cut before each line that matches${withOptions('--at', pattern)}`;
  const isFolder = second.endsWith('/') && !options.recursive;
  if (others.length > 0 || options.to !== undefined || /[*?]|\.\w+$/.test(second)) return undefined;
  if (!isMissing(second) && !(isFolder && leadsToFolder(second))) return undefined;
  const { dir, name } = isFolder ? { dir: second, name: '' } : splitPath(second.replace(/[{}]/g, '$&$&'));
  const naming = [...(dir ? ['--into', withoutTrailingSlash(dir)] : []), ...(name ? ['--to', `${name}{n}{ext}`] : [])];
  return `Every operand is a file to split. To name the parts${withOptions(...naming)}`;
}
