import { rmSync } from 'node:fs';
import { files, readTree, Sandbox, writeTree } from '#support/sandbox';
import { hasOtherDevice, onOtherDevice } from '#support/system';

/** One run with a chain, a cycle, swapped folders, a link, new and pruned folders, a backup, and copies to another device. */
export function mixedBatch() {
  const box = new Sandbox();
  const far = hasOtherDevice ? onOtherDevice() : `${box.top}/far`;
  const near = { ...files('c1 c2 r1 r2 r3 x/in y/in2 old/f taken occupant big tree/leaf'), link: '->c1' };
  const moves = `c1,c2 c2,c3 r1,r2 r2,r3 r3,r1 x,y y,x x/in,x/renamed link,link2 old/f,new/deep/f taken,occupant big,${far}/big tree,${far}/tree`;
  const reset = () => {
    box.reset(near);
    rmSync(far, { recursive: true, force: true });
    writeTree(far, files('keep'));
    writeTree(box.scratch, { map: moves.replaceAll(' ', '\n') });
  };
  reset();
  return {
    box,
    reset,
    command: 'exec nrename --map "$T/map" --on-conflict backup --prune-dirs',
    snapshot: () => ({ near: box.tree(), far: readTree(far) }),
    before: { near, far: files('keep') },
    after: {
      near: {
        ...files(
          'c2<c1 c3<c2 r2<r1 r3<r2 r1<r3 y/renamed<x/in x/in2<y/in2 new/deep/f<old/f occupant<taken occupant~<occupant',
        ),
        link2: '->c1',
      },
      far: files('keep big tree/leaf'),
    },
  };
}
