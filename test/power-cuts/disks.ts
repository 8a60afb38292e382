// A loop device's image holds only what its filesystem has written out, so a copy of a mounted image is the disk after
// a power cut.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, type TestContext } from 'vitest';
import { Sandbox, temporaryFolder, type Tree } from '#support/sandbox';
import { hasOtherDevice, onOtherDevice } from '#support/system';

const DISKS = ['source', 'target', 'journal'] as const;
const IMAGE_BYTES = 4 * 2 ** 20;

type Disk = (typeof DISKS)[number];

/** What a disk had written out when the power went: only what was synced, also all names but no more data, or all. */
export type Written = 'synced' | 'names' | 'all';

export type Cut = Record<Disk, Written>;

const call = (program: string, ...args: string[]) => void execFileSync(program, args, { stdio: 'pipe' });

/** Three ext4 disks: the folders `source` and `target` of a sandbox, and its journal. */
export class Disks {
  readonly box = new Sandbox('source/ target/');
  private readonly images = hasOtherDevice ? onOtherDevice() : temporaryFolder();
  private readonly mounted = new Set<Disk>();

  constructor(skip: TestContext['skip']) {
    onTestFinished(() => this.unmount());
    try {
      for (const disk of DISKS) {
        fs.writeFileSync(this.image(disk, 'start'), Buffer.alloc(IMAGE_BYTES));
        call('mkfs.ext4', '-q', '-T', 'small', '-E', 'lazy_itable_init=0', this.image(disk, 'start'));
      }
      this.restart();
    } catch {
      skip('cannot mount an ext4 image here');
    }
    for (const disk of DISKS) fs.rmdirSync(join(this.point(disk), 'lost+found'));
  }

  /** Makes what the disks hold now the state to which `restart` returns. */
  saveStart() {
    for (const disk of DISKS) {
      call('sync', '--file-system', this.point(disk));
      this.save(disk, 'start');
    }
    this.restart();
  }

  restart() {
    this.mount(() => 'start');
  }

  /** Saves each disk in each state that a power cut at this moment could leave it in. */
  cutPower() {
    for (const disk of DISKS) {
      this.save(disk, 'synced');
      // Syncing any new file commits all names in ext4's own journal. Data that has no blocks yet stays in memory.
      fs.writeFileSync(join(this.point(disk), 'unrelated'), 'x', { flush: true });
      this.save(disk, 'names');
      call('sync', '--file-system', this.point(disk));
      this.save(disk, 'all');
    }
  }

  /** Mounts the disks as the last `cutPower` left them. */
  boot(cut: Cut) {
    this.mount((disk) => cut[disk]);
    for (const disk of DISKS) fs.rmSync(join(this.point(disk), 'unrelated'), { force: true });
  }

  /** All on the source and the target. */
  tree(): Tree {
    return Object.fromEntries(Object.entries(this.box.tree()).filter(([path]) => !/^\w+\/$/.test(path)));
  }

  private mount(stateOf: (disk: Disk) => string) {
    this.unmount();
    for (const disk of DISKS) {
      // Another test's mount namespace may keep the old filesystem alive, and that must not write into the new image.
      fs.rmSync(this.image(disk, 'live'), { force: true });
      fs.copyFileSync(this.image(disk, stateOf(disk)), this.image(disk, 'live'));
      // ext4 would otherwise commit by itself every five seconds.
      call('mount', '-t', 'ext4', '-o', 'loop,commit=600', this.image(disk, 'live'), this.point(disk));
      this.mounted.add(disk);
    }
  }

  private unmount() {
    if (this.mounted.size > 0) call('umount', ...Array.from(this.mounted, (disk) => this.point(disk)));
    this.mounted.clear();
  }

  private save(disk: Disk, state: string) {
    fs.copyFileSync(this.image(disk, 'live'), this.image(disk, state));
  }

  private image(disk: Disk, state: string) {
    return join(this.images, `${disk}.${state}`);
  }

  private point(disk: Disk) {
    return disk === 'journal' ? this.box.state : join(this.box.dir, disk);
  }
}
