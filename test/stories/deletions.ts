// The manual's ways to delete files on the word of a command.
import { formatCard, type Step } from './user-steps';
import type { World } from './world';

const RM = '| xargs -0r rm --';

const remove = (world: World, script: string, deletes?: (mark: string) => boolean) =>
  world.ours(script, { deletes, trustsList: true });

/** Silence and exit 0 say that the card is backed up. */
export const formatIfBackedUp: Step = (world) => {
  const check = `ngroup -R --hidden card --by-content --against lib --against drive --invert`;
  return remove(world, `said=$(${check} 2>&1); test -n "$said" || ${formatCard(world)}`);
};

export const removeBackedUp: Step = (world) => {
  const [folder, reference] = world.random.pick(['card lib', 'card drive', 'lib drive', 'drive lib']).split(' ');
  return remove(
    world,
    `ngroup -0 -R ${world.random.pick(['', '--hidden '])}${folder} --by-content --against ${reference} ${RM}`,
  );
};

export const removeDuplicates: Step = (world) =>
  remove(world, `ngroup -0 -R --hidden ${world.random.pick(['.', '.', 'lib', 'drive'])} --by-content --skip 1 ${RM}`);

/** The date is spelled without its leading zeros, and the size with a space. */
export const removeByCondition: Step = (world) => {
  const [condition, deletes] = world.random.pick<[string, (mark: string) => boolean]>([
    ['{mtime}<2024-1-2', (mark) => mark.includes('2024-01-01')],
    ['{size}>2 MB', () => false],
  ]);
  return remove(world, `ngroup -0 -R card lib --where '${condition}' ${RM}`, deletes);
};

export const removeSidecars: Step = (world) => {
  const script = `ngroup -R card --by '{dir}/{stem}' --exec rm -f ${world.random.pick(['{key}.xmp', '{.}.xmp'])}`;
  return remove(world, script, (mark) => mark.includes('.xmp'));
};

/** One archive fits the limit, and a link names the newest. */
export const removeOldArchives: Step = async (world) => {
  const newest = world.next();
  await world.user(`mkdir -p backups; printf '%-800s' '<archive ${newest}>' > backups/${newest}.tar
touch -d '2020-01-01 +${newest} days' backups/${newest}.tar; ln -sf ${newest}.tar backups/latest.tar`);
  const limit = world.random.pick(['--skip-size 1000', '--skip 1']);
  const script = `ngroup -0 --sort mtime --reverse ${limit} backups/* ${RM}`;
  await remove(world, script, (mark) => mark.startsWith('<archive') && mark !== `<archive ${newest}>`);
};

/** A join leaves out the row that only one table has. */
export const removeMergedTables: Step = async (world) => {
  const { random } = world;
  const id = world.next();
  await world.user(`mkdir -p tables; printf 'id,a\\n1,<cell ${id}a>\\n2,<cell ${id}b>\\n' > tables/${id}_1.csv
printf 'id,b\\n1,<cell ${id}c>\\n' > tables/${id}_2.csv`);
  const script = `njoin -0 ${random.pick(['', '--csv --on id '])}--by '{f1}' --print sources tables/${id}_* ${RM}`;
  await world.ours(script, { trustsList: true, killAt: random.pick([undefined, 1 + random.below(6)]) });
};
