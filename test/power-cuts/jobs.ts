import type { Tree } from '#support/sandbox';

export interface Job {
  name: string;
  tree: Tree;
  /** Is run, and synced, before the job. */
  setup?: string;
  script: string;
  result: Tree;
  /** The options of nrename that recover the job. They take turns. */
  recoveries?: string[];
}

// Above 64 files or folders, one call syncs the whole filesystem in place of each.
const MANY = Array.from({ length: 70 }, (_, index) => String(index + 10));
const FEW = ['x1', 'x2', 'folder/y'];
const BOTH = ['--resume', '--undo'];

const contentOf = (name: string) => `${`${name} `.repeat(400)}\n`;

const treeOf = (names: string[], pathOf: (name: string) => string): Tree =>
  Object.fromEntries(names.map((name) => [pathOf(name), contentOf(name)]));

const inSource = (names: string[]) => treeOf(names, (name) => `source/${name}`);

const inTarget = (names: string[]) => treeOf(names, (name) => `target/new/${name}`);

function transfers(names: string[]): Job[] {
  const files = `${names.length} files`;
  const [tree, moved] = [inSource(names), inTarget(names)];
  const move = 'nrename --into target/new source/*';
  const copy = 'nrename --copy --into target/new source/*';
  return [
    { name: `a move of ${files} to another disk`, tree, script: move, result: moved, recoveries: BOTH },
    { name: `a copy of ${files}`, tree, script: copy, result: { ...tree, ...moved }, recoveries: BOTH },
    {
      name: `the undo of a move of ${files}`,
      tree,
      setup: move,
      script: 'nrename --undo',
      result: tree,
      recoveries: ['--undo'],
    },
  ];
}

function split(names: string[]): Job {
  const tree = { 'source/all': names.map(contentOf).join('') };
  return {
    name: `a split into ${names.length} parts`,
    tree,
    script: `nsplit -l 1 --into target/new --to 'part{n:02}' source/all`,
    result: {
      ...tree,
      ...treeOf(names, (name) => `target/new/part${String(names.indexOf(name) + 1).padStart(2, '0')}`),
    },
  };
}

export const JOBS: Job[] = [
  ...transfers(FEW),
  ...transfers(MANY),
  {
    name: 'a swap',
    tree: inSource(['x1', 'x2']),
    script: 'nrename y/12/21/ source/*',
    result: { 'source/x1': contentOf('x2'), 'source/x2': contentOf('x1') },
    recoveries: BOTH,
  },
  {
    name: `a rename in each of ${MANY.length} folders`,
    tree: treeOf(MANY, (name) => `source/${name}/a`),
    script: 'nrename s/a/b/ source/*/a',
    result: treeOf(MANY, (name) => `source/${name}/b`),
    recoveries: BOTH,
  },
  split(FEW),
  split(MANY),
  {
    name: 'a merge',
    tree: inSource(['x1', 'x2']),
    script: 'njoin -o target/all source/*',
    result: { ...inSource(['x1', 'x2']), 'target/all': contentOf('x1') + contentOf('x2') },
  },
];
