import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, type TestContext } from 'vitest';
import type { Random } from '#support/sampling';
import { readTree, Sandbox } from '#support/sandbox';
import { mountVolume } from '#support/system';
import { findLosses, findMixUps, isVisible, type Files, type Intent } from './rule';

const MOUNT_POINTS = ['card', 'drive'] as const;
const KINDS = ['tmpfs', 'tmpfs', 'exfat'] as const;

export type MountPoint = (typeof MOUNT_POINTS)[number];

const isOnVolume = (path: string) => MOUNT_POINTS.some((point) => path.startsWith(`${point}/`));

/** A computer with a folder `lib`, two cards that take turns at `card`, and a drive. It checks the rule at each step. */
export class World {
  readonly box = new Sandbox('lib/ card/ drive/');
  /** Which volume belongs at each mount point. */
  readonly volumes = { card: 'card1', drive: 'drive' };
  readonly mounted = new Set<MountPoint>();
  /** The camera's numbers whose files the user has told nrename to exchange. */
  exchangedNumbers: string[] = [];
  kills = 0;
  private serial = 0;
  private readonly story: string[] = [];

  constructor(
    readonly random: Random,
    skip: TestContext['skip'],
  ) {
    const [cardKind, driveKind] = [random.pick(KINDS), random.pick(KINDS)];
    for (const [name, kind] of Object.entries({ card1: cardKind, card2: cardKind, drive: driveKind }))
      mountVolume(this.box, kind, skip, `../volumes/${name}`);
    this.story.push(`mkdir lib card drive  # ../volumes has card1 and card2 (${cardKind}), and drive (${driveKind})`);
    onTestFinished(() => this.mounted.forEach((point) => spawnSync('umount', ['--lazy', join(this.box.dir, point)])));
  }

  /** A number that has not been given out before. */
  next() {
    return ++this.serial;
  }

  files(): Files {
    const local = Object.entries(this.box.tree()).filter(([path]) => !isOnVolume(path));
    return { ...Object.fromEntries(local), ...readTree(this.box.dir, '../volumes/') };
  }

  /** The photos and sidecars that the user can see now, with their text. */
  photos(folder = '') {
    return Object.entries(this.box.tree())
      .filter(([path]) => path.startsWith(folder) && isVisible(path) && /\.(jpg|xmp)$/.test(path))
      .sort();
  }

  hasUnfinishedRun() {
    const folder = join(this.box.state, 'npaths/open');
    return existsSync(folder) && readdirSync(folder).length > 0;
  }

  /** A run that was killed while it wrote its plan has a file in the journal, but nothing to recover. */
  async hasBegunRun() {
    return (await this.box.ok('nrename --history')).includes('\tunfinished\t');
  }

  async mount(point: MountPoint) {
    if (this.mounted.has(point)) return;
    await this.user(`mount --bind ../volumes/${this.volumes[point]} ${point}`);
    this.mounted.add(point);
  }

  async unmount(point: MountPoint) {
    if (!this.mounted.has(point)) return;
    await this.user(`umount ${point}`);
    this.mounted.delete(point);
  }

  /** The user's own doing, which may destroy anything. */
  async user(script: string) {
    this.story.push(script);
    await this.box.ok(script);
  }

  /** A step that must keep the rule, whether it succeeds, refuses, or is killed before its operation `killAt`. */
  async ours(script: string, { killAt, ...intent }: Intent & { killAt?: number } = {}) {
    const before = this.files();
    const fault = killAt ? { at: killAt, action: 'SIGKILL', mayMiss: true } : undefined;
    const { status, stderr } = await this.box.run(script, { fault });
    const wasKilled = status === 'SIGKILL' || status === 137;
    if (wasKilled) this.kills++;
    this.story.push(`${script}  # ${wasKilled ? `killed before operation ${killAt}` : `exit ${status}`}`);
    if (stderr !== '' && !wasKilled) this.story.push(stderr.trimEnd().replace(/^/gm, '#   '));
    const after = this.files();
    const bare = MOUNT_POINTS.filter((point) => !this.mounted.has(point));
    this.expectNone([
      ...findLosses(before, after, intent),
      ...findMixUps(after, this.exchangedNumbers),
      // The next mount would hide such a file.
      ...bare.flatMap((point) =>
        readdirSync(join(this.box.dir, point)).map((name) => `written into a bare mount point: ${point}/${name}`),
      ),
      ...(/This is a bug|^ +at .*:\d+/m.test(stderr) ? ['the command crashed'] : []),
    ]);
    return status;
  }

  expectNone(faults: string[]) {
    if (faults.length > 0) expect.fail(`${faults.join('\n')}\n\nThe story:\n${this.story.join('\n')}\n`);
  }
}
