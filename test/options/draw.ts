// Small trees, and command lines that are drawn from each command's own declaration, so that a new option is drawn too.
import type { Random } from '#support/sampling';
import type { Tree } from '#support/sandbox';

const NAMES = [
  ...[
    'a1.jpg',
    'a2.jpg',
    'a4.jpg',
    'a4.xmp',
    'a4.jpg.xmp',
    '._a2.jpg',
    'b_1.csv',
    'b_2.csv',
    'c_1.txt',
    'c_3.txt',
    '-n.txt',
  ],
  ...[
    '★.jpg',
    'x-2024-01-01.log',
    'x-2024-01-03.log',
    'é 1.txt',
    '.env',
    'd/a1.jpg',
    'd/._a1.jpg',
    'd/b_1.csv',
    'd/e/f_2.txt',
    'o/._a1.jpg',
  ],
];

/** By the option's name, or else by its placeholder. */
const VALUES: Record<string, string[]> = {
  to: ['{stem|slug}{ext}', '{n}{ext}', 'z{ext}', '{ext|slice:1}/{name}', '{stem}_{n}{ext}', '{key}.out', '{name}'],
  into: ['o', 'd', '{ext}', 'new/{subdir}', 'new/{dir}', 'p{batch}'],
  expression: ['s/1/2/', 'y/12/21/', 's/^\\W//', 's/_//', 's/a/-/'],
  where: ['{size}>20', '{ext}=.jpg', '{age}<1d', '!{f2}'],
  batch: ['2', '60B', 'a=50%,b=50%'],
  keep: ['last=1', 'daily=1,within=1d'],
  sort: ['none', 'natural', 'size', 'random', 'name'],
  output: ['all', 'o/all.csv', '-'],
  against: ['d', 'o'],
  encoding: ['windows-1252'],
  'date-format': ['%Y-%m-%d'],
  'field-sep': ['_', '-'],
  days: ['mon-fri'],
  REGEX: ['\\d', '(\\d)', 'a|b', '.'],
  GLOB: ['d', '*.xmp', '._*'],
  TEMPLATE: ['{stem}', '{f1}', '{ext}', '{stem}.xmp'],
  COLUMNS: ['id', '1'],
  CHAR: [','],
  SIZE: ['30', '1K'],
  TIME: ['+1h'],
  N: ['1', '2', '3'],
};

/** These do another job than the command's own, or leave the result to another program. */
const NOT_DRAWN =
  'help version man completions undo resume history run here dry-run null format color edit exec filter git no-journal seed';

export function drawTree(random: Random): Tree {
  const names = NAMES.filter(() => random.below(2) === 0);
  // Two files may have the same bytes, but no line of one is part of another's.
  return Object.fromEntries(
    ['b_3.csv', 'a3.jpg', ...names].map((name) => {
      const mark = random.below(5) === 0 ? 'same' : `file${name.length}x${NAMES.indexOf(name) + 1}`;
      return [name, `id,mark\n1,<${mark}a>\n${2 + random.below(2)},<${mark}b>\n`];
    }),
  );
}

/** `usual` are the options that most runs of the command have. One of each set is given. */
export function drawOptions(random: Random, cli, usual: string[][]): string[] {
  const declared = Object.assign({}, ...Object.values(cli.options));
  const drawable = Object.keys(declared).filter(
    (name) => !NOT_DRAWN.split(' ').includes(name) && declared[name].placeholder !== 'FILE',
  );
  const names = new Set(usual.map((some) => random.pick(some)));
  for (let left = random.below(4); left > 0; left--) names.add(random.pick(drawable));
  for (const name of names)
    if (cli.needs?.[name]?.every((other) => !names.has(other))) names.add(random.pick(cli.needs[name]));

  const words = [...names]
    .filter((name) => drawable.includes(name) || name === 'output')
    .flatMap((name) => {
      const { kind, choices, placeholder } = declared[name];
      return kind === 'flag'
        ? `--${name}`
        : `--${name}=${random.pick(VALUES[name] ?? choices ?? VALUES[placeholder] ?? ['1', 'x'])}`;
    });
  // A batch is of no use without a folder for it.
  if (names.has('batch') && declared.into)
    return [...words.filter((word) => !word.startsWith('--into')), '--into=p{batch}'];
  return words;
}
