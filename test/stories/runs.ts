// The runs of nrename, and their recovery.
import type { World } from './world';

const BY_DAY = `--pair --skip-clutter --skip-identical --on-conflict number --to '{mtime:%F}{ext}'`;

/** About as many operations as a run takes. A kill that is due later than its last one leaves it whole. */
const operationsFor = (fileCount: number) => 12 + 7 * fileCount;

/** Imports, backs up, moves or renames. Most runs are killed at a random point. */
export async function startRun(world: World) {
  const { random } = world;
  const target = random.pick(['lib', 'drive']);
  const fromCard = [
    `-R card --copy ${BY_DAY} --into ${target}/days`,
    `-R card --copy ${BY_DAY} --into ${target}`,
    `-R card ${BY_DAY} --into ${target}/days`,
    `-R card --copy --on-conflict backup --into ${target}/plain`,
    `card/DCIM --copy --on-conflict number --into ${target}`,
    `card/DCIM --on-conflict number --into ${target}`,
    `-R card --pair --batch 2 --on-conflict number --into '${target}/set{batch}'`,
    `y/12/21/ card/DCIM/IMG_[12].*`,
  ];
  const fromLibrary = [
    `-R lib --copy --skip-identical --on-conflict number --into 'drive/{subdir}'`,
    `-R lib --prune-dirs --on-conflict number --into drive/archive`,
    `-R lib ${BY_DAY} --into lib/sorted`,
    `-R lib --link --on-conflict skip --into lib/album`,
  ];
  const args = random.pick(world.photos('lib/').length > 0 ? [...fromCard, ...fromLibrary] : fromCard);
  if (args.startsWith('y/')) world.exchangedNumbers = ['IMG_1', 'IMG_2'];
  const fileCount = world.photos(fromCard.includes(args) ? 'card/' : 'lib/').length;
  const killAt = random.below(4) > 0 ? 1 + random.below(operationsFor(fileCount)) : undefined;
  // With -j, requests overlap as they do on a share.
  await world.ours(`nrename ${random.pick(['', '', '-j 4 '])}${args}`, { killAt });
}

export async function recover(world: World) {
  const { random } = world;
  const undoes = ['--undo', '--undo --on-conflict skip'];
  const option = random.pick(world.hasUnfinishedRun() ? ['--resume', '--resume', ...undoes] : undoes);
  const killAt = random.below(4) === 0 ? 1 + random.below(operationsFor(2)) : undefined;
  await world.ours(`nrename ${option}`, { killAt });
}
