import { asOperand, exampleLine, isMissing, optionWords, type Habits, type Invocation } from '@npaths/kit/cli';
import { leadsToFolder, splitPath, withoutTrailingSlash } from '@npaths/core/internal/paths';
import type { Options } from './cli.js';

const CSPLIT_PATTERN = /^\/(.+)\/$/s;
const NAMING = "--to sets the whole name of each part, as in --to 'part_{n:03}{ext}'";

/** From split and csplit. */
export const habits: Habits<Options> = {
  options: [
    ['-d --numeric-suffixes', `parts are numbered anyway. ${NAMING}`, ''],
    ['-a --suffix-length --digits --additional-suffix --suffix-format --suffix --prefix -x --hex-suffixes', NAMING],
    ['-f', `--force replaces files that exist. ${NAMING}`],
    ['--number --chunks', 'use --parts N', '--parts'],
    ['--size', 'use -b SIZE for raw bytes, or -C SIZE for whole lines'],
    ['-o --output --output-dir', 'use --into FOLDER', '--into'],
    ['-p --pattern', 'use --at REGEX', '--at'],
    ['--suppress-matched', 'use --drop-match', '--drop-match'],
    ['-t --separator', 'records are lines, or CSV rows with --csv, whose separator --delimiter sets'],
    ['-e -z --elide-empty-files', 'no empty part is written anyway', ''],
    ['-s', 'the paths of the parts are the result; send them to /dev/null if they are not wanted'],
    ['-i', 'use --ignore-case', '--ignore-case'],
    ['--by --column --key', 'use --by-column NAME', '--by-column'],
    ['-1 -2 -3 -4 -5 -6 -7 -8 -9', 'use -l N for N lines in each part'],
  ],
  explain: explainOperands,
};

/** Recognises the prefix that split takes after the file, and the pattern that csplit takes. */
function explainOperands({ options, operands, given }: Invocation<Options>): string | undefined {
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
