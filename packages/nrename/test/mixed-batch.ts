import { lstatSync, rmSync } from 'node:fs';
import { files, readTree, Sandbox, writeTree } from '#support/sandbox';
import { hasOtherDevice, onOtherDevice } from '#support/system';

const BATCHES = {
  /** A chain, a cycle, swapped folders, a link, new and pruned folders, a backup, and moves to another device. */
  moves: {
    options: '--on-conflict backup --prune-dirs',
    near: { ...files('c1 c2 r1 r2 r3 x/in y/in2 old/f taken occupant big tree/leaf'), link: '->c1' },
    rows: 'c1,c2 c2,c3 r1,r2 r2,r3 r3,r1 x,y y,x x/in,x/renamed link,link2 old/f,new/deep/f taken,occupant big,FAR/big tree,FAR/tree',
    after: {
      near: {
        ...files('c2<c1 c3<c2 r2<r1 r3<r2 r1<r3 y/renamed<x/in x/in2<y/in2 new/deep/f<old/f'),
        ...files('occupant<taken occupant~<occupant'),
        link2: '->c2',
      },
      far: files('keep big tree/leaf'),
    },
  },
  /** A swap between two devices, and a file that leaves a folder which is then renamed. */
  swap: {
    options: '',
    near: files('a d/f d/g'),
    rows: 'a,FAR/keep FAR/keep,a d/f,FAR/f d,e',
    after: { near: files('a<keep e/g<d/g'), far: files('keep<a f<d/f') },
  },
  /** A file, a folder and a symlink, to a new folder, to another device, and over a backup. */
  copies: {
    options: '--copy --on-conflict backup',
    near: { ...files('a b occupant tree/leaf'), link: '->a' },
    rows: 'a,new/a b,occupant tree,FAR/tree link,link2',
    after: {
      near: { ...files('a b tree/leaf new/a<a occupant<b occupant~<occupant'), link: '->a', link2: '->a' },
      far: files('keep tree/leaf'),
    },
  },
  links: {
    options: '--link',
    near: files('a tree/leaf'),
    rows: 'a,new/a tree,tree2',
    after: { near: files('a tree/leaf new/a<a tree2/leaf<tree/leaf'), far: files('keep') },
  },
};

/** One run that takes every kind of step, for the tests that fail or kill it at each operation. */
export function mixedBatch(kind: keyof typeof BATCHES = 'moves', jobs = 1) {
  const { options, near, rows, after } = BATCHES[kind];
  const box = new Sandbox();
  const far = hasOtherDevice ? onOtherDevice() : `${box.top}/far`;
  const reset = () => {
    box.reset(near);
    rmSync(far, { recursive: true, force: true });
    writeTree(far, files('keep'));
    writeTree(box.scratch, { map: rows.replaceAll(' ', '\n').replaceAll('FAR', far) });
  };
  reset();
  return {
    box,
    far,
    reset,
    command: `exec nrename --map "$T/map" -j ${jobs} ${options}`,
    snapshot: () => ({ near: box.tree(), far: readTree(far) }),
    /** With these, a file that was copied back does not pass for the same one. A link gets its text back as a new link. */
    births: () =>
      Object.keys(near)
        .map((path) => lstatSync(`${box.dir}/${path}`, { bigint: true }))
        .filter((stats) => !stats.isSymbolicLink())
        .map(({ birthtimeNs }) => birthtimeNs),
    before: { near, far: files('keep') },
    after,
  };
}

/** The numbers of the operations to kill a run at. A kill just after a sync leaves what a kill just before it does. */
export function killPoints(operations: string[]) {
  return [...operations.keys()].filter((index) => operations[index - 1] !== 'fsync').map((index) => index + 1);
}
