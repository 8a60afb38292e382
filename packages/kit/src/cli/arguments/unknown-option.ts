import { didYouMean, display, NpathsError } from '@npaths/core/internal';
import { optionName } from './command.js';

/** What other tools call our options. A command suggests only those that it has. */
const OTHER_SPELLINGS: Readonly<Record<string, string>> = {
  recursive: '-r --recurse',
  null: '-z --zero --print0 -print0',
  hidden: '-a -H --all',
  exclude: '-E --ignore',
  match: '--include --glob --regex -name',
  'max-depth': '-maxdepth --depth',
  'ignore-case': '-i',
  'dry-run': '--nono --no-act --simulate --test',
  format: '--json',
  quiet: '--silent',
  version: '-V',
  into: '-t -o --target-directory --output-dir',
  to: '-d --prefix --suffix --numeric-suffixes',
  force: '-f --overwrite',
  'on-conflict': '-f --force --overwrite -b --backup --no-clobber --ignore-existing',
  delimiter: '-t -d --separator',
  on: '-1 -2 -k --key',
  join: '-a -v --left --outer',
  parts: '--number',
  at: '-p --pattern',
  'by-content': '--duplicates',
  skip: '-f --omit-first',
  exec: '-x -exec',
  first: '--from',
  last: '--to',
};

export function unknownOptionError(word: string, names: readonly string[]): NpathsError {
  const typed = word.replace(/=.*/s, '');
  const spelledAs = (spelling: string): string[] =>
    names.filter((name) => OTHER_SPELLINGS[name]?.split(' ').includes(spelling)).map(optionName);
  // A short option may have its value attached.
  const ours = [typed, typed.slice(0, 2)].map(spelledAs).find(({ length }) => length > 0);
  const bare = typed.replace(/^-+/, '');
  const suggestion =
    ours && !names.includes(bare) ? `; did you mean ${ours.join(' or ')}?` : didYouMean(bare, names, optionName);
  return new NpathsError(
    `unknown option ${display(typed)}${suggestion || '; see --help, or put -- before a path that starts with -'}`,
  );
}
