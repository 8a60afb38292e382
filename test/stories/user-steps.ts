// What people do to their files between two commands.
import { marksIn } from './rule';
import type { World } from './world';

export type Step = (world: World) => Promise<unknown>;

/** Each shot has a day of its own. The camera takes the first free number, and all photos have one size. */
export async function shoot(world: World) {
  const taken = world.photos('card/').map(([path]) => path);
  const lines = ['mkdir -p card/DCIM'];
  for (let number = 1, left = 2 + world.random.below(2); left > 0; number++) {
    if (taken.some((path) => path.includes(`IMG_${number}.`))) continue;
    const day = new Date(Date.UTC(2024, 0, world.next())).toISOString().slice(0, 10);
    const write = (name: string, rest = '') =>
      `echo '<${day} ${name} v000>${rest}' > card/DCIM/${name}; touch -d ${day} card/DCIM/${name}`;
    lines.push(write(`IMG_${number}.jpg`, ' pixels'));
    if (world.random.below(3) === 0) lines.push(write(`IMG_${number}.xmp`));
    left--;
  }
  await world.user(lines.join('\n'));
}

/** The size stays, and sometimes the inode and the time too, as when a tag is corrected. */
export async function edit(world: World) {
  const photos = world.photos(world.random.pick(['card/', ''])).filter(([, text]) => marksIn(text).length === 1);
  if (photos.length === 0) return;
  const [path, text] = world.random.pick(photos);
  const edited = text.trimEnd().replace(/v\d+/, `v${String(world.next()).padStart(3, '0')}`);
  const save = world.random.pick([`> ${path}`, `> ${path}.new; mv ${path}.new ${path}`]);
  const time = world.random.pick(['00:00', '12:00']);
  await world.user(`echo '${edited}' ${save}; touch -d '${text.slice(1, 11)} ${time}' ${path}`);
}

export async function trash(world: World) {
  const photos = world.photos(world.random.pick(['lib/', 'drive/']));
  if (photos.length === 0) return;
  const [path] = world.random.pick(photos);
  const folder = `${path.split('/')[0]}/.Trash-1000/files`;
  await world.user(`mkdir -p ${folder}; mv --backup=numbered ${path} ${folder}`);
}

/** It needs no mount, as a camera can do it. */
export const formatCard = (world: World) => `find ../volumes/${world.volumes.card} -mindepth 1 -delete`;

export async function wipeCard(world: World) {
  await world.user(formatCard(world));
  if (world.mounted.has('card') && world.random.below(3) === 0) await shoot(world);
}

export async function insertCard(world: World, card: string) {
  if (world.volumes.card !== card) await world.unmount('card');
  world.volumes.card = card;
  await world.mount('card');
}

export async function swapCard(world: World) {
  await insertCard(world, world.volumes.card === 'card1' ? 'card2' : 'card1');
  if (world.photos('card/').length === 0) await shoot(world);
}

export const unmountDrive: Step = (world) => world.unmount('drive');

export const unmountCard: Step = (world) => world.unmount('card');
