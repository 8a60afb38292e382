import { FILE_TYPES } from '@npaths/core/internal';
import { SORT_KEYS } from '../../select/sort.js';
import type { Values } from './command.js';
import { choice, choiceList, count, flag, integer, list, text } from './option.js';
import { COLOUR_MODES } from '../output/terminal.js';

export const listOptions = {
  null: flag('Read and write NUL-delimited lists', '0'),
  recursive: flag('Replace each folder by the files beneath it', 'R'),
  hidden: flag('With -R, include names that start with a dot'),
  dirs: flag('With -R, include folders'),
  'max-depth': count(1, 'With -R, go at most N levels down'),
  exclude: list('GLOB', 'Leave out the files and folders that match'),
  type: choiceList('TYPE', FILE_TYPES, 'Keep only files (f), folders (d) or symlinks (l)'),
  match: text('REGEX', 'Keep the names that match; groups become {1}...'),
  grep: list('REGEX', 'Keep the files that have a matching line; its groups become {1}...'),
  'ignore-case': flag('Ignore case in patterns'),
  where: list('TEST', "Keep the paths that pass a test, such as '{size}>1M' or '{age}>30d'"),
  with: list('TEMPLATE', "Keep the paths whose partner exists, such as '{stem}.xmp'; it becomes {with}"),
  without: list('TEMPLATE', 'Keep the paths whose partner does not exist'),
  'field-sep': text('TEXT', 'What separates the fields {f1}, {f2}... of a name (default _)'),
  'date-format': text('FORMAT', 'How dates are written in names, such as %d-%m-%Y'),
};

export const orderOptions = {
  sort: { ...text('KEY', `Order the paths by ${SORT_KEYS.join(', ')}, or a template`), choices: SORT_KEYS },
  reverse: flag('Reverse the order'),
};

export const seedOption = { seed: text('TEXT', 'Get the same random values each time') };

export const counterOptions = {
  start: integer('First value of {n} (default 1)'),
  step: integer('What {n} grows by (default 1)'),
  ...seedOption,
};

export const perFolderOption = { 'per-dir': flag('Restart {n} in each folder, and deal each folder out by itself') };

export const batchOptions = {
  batch: text('RULE', 'Deal the paths out by a count, a size or shares: 1000, 4GB or train=80%,test=20%'),
  'batch-by': text('TEMPLATE', 'Keep the paths that have the same key in one batch, counted as one'),
};

export const intoOption = { into: text('FOLDER', 'Put the results in this folder (a template)') };

export const forceOption = { force: flag('Replace files that already exist, but never a source') };

export const csvOptions = {
  delimiter: text('CHAR', 'The CSV delimiter (default: detected)'),
  'no-quotes': flag('A quote is an ordinary character, as in plain TSV'),
  encoding: text('NAME', 'The encoding of text that is not Unicode, such as windows-1252'),
};

export const outputOptions = {
  'dry-run': flag('Check and print the plan; change nothing', 'n'),
  format: choice(
    'FORMAT',
    ['lines', 'nul', 'json', 'shell'],
    'Print results as lines, nul, json or shell (default: lines, or nul if the list had NULs)',
  ),
  color: choice('WHEN', COLOUR_MODES, 'Use colour: auto (on a terminal; the default), always or never'),
  quiet: flag('Print no messages but errors', 'q'),
};

export const changeOptions = {
  print: choice(
    'WHAT',
    ['paths', 'changed'],
    'Print all final paths (paths, the default), or only those that changed (changed)',
  ),
  verbose: flag('In a pipe, also show old and new names on stderr', 'v'),
};

export const aboutOptions = {
  help: flag('Show the main options (-h), or all (--help)', 'h'),
  version: flag('Show the version'),
  man: flag('Print the man page'),
  completions: choice('SHELL', ['bash', 'zsh'], 'Print completions for bash or zsh'),
};

export const jobsOption = {
  jobs: count(1, 'Keep up to N disk requests in flight (default: 16 on a slow volume, else 1)', 'j'),
};

export const copyOptions = {
  copy: flag('Copy to the new names, and keep the sources'),
  link: flag('Make hard links at the new names, and keep the sources'),
  'skip-identical': flag('Leave a file alone if its bytes are already at its new name'),
};

export const journalOptions = {
  undo: flag('Reverse the newest run started in this folder'),
  resume: flag('Finish a run that was killed'),
  run: text('ID', 'The run to undo or resume'),
  here: flag('With --run, if its folder has moved: use the working directory'),
  history: flag('List the recorded runs'),
  'no-journal': flag('Do not record the run, so it cannot be undone or resumed'),
};

export const sharedNeeds = {
  hidden: ['recursive'],
  dirs: ['recursive'],
  'max-depth': ['recursive'],
  'ignore-case': ['match', 'grep', 'exclude'],
};

export type SharedOptions = Values<typeof listOptions & typeof outputOptions & typeof aboutOptions>;
