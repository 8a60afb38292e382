// Random stories of a card, a library and a drive, on the built commands. A failure prints its story as a script.
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { Random, SEED, sweepsAreWhole } from '#support/sampling';
import * as deletions from './deletions';
import { recover, startRun } from './runs';
import { edit, insertCard, shoot, swapCard, trash, unmountCard, unmountDrive, wipeCard, type Step } from './user-steps';
import { World } from './world';

const STORIES = sweepsAreWhole ? 60 : 10;
const RUNS_IN_A_STORY = 4;

const MISHAPS = [edit, edit, trash, wipeCard, wipeCard, swapCard, swapCard, unmountDrive, unmountDrive, unmountCard];
// Those that compare contents depend most on what went before, so they come more often.
const BY_CONTENT = [deletions.formatIfBackedUp, deletions.removeBackedUp, deletions.removeDuplicates];
const DELETIONS: Step[] = [...Object.values(deletions), ...BY_CONTENT, ...BY_CONTENT];

/** One run, what happens before the user comes back to it, and its recovery. */
async function runAndRecover(world: World) {
  const { random } = world;
  const { card } = world.volumes;
  if (world.photos('card/').length < 2) await shoot(world);
  await startRun(world);

  const afterRun = world.files();
  for (let left = random.below(3); left > 0; left--) await random.pick(MISHAPS)(world);
  if (random.below(3) > 0) await random.pick(DELETIONS)(world);
  const isUndisturbed = isDeepStrictEqual(world.files(), afterRun);
  if (world.hasUnfinishedRun() || random.below(3) === 0) await recover(world);

  await insertCard(world, card);
  await world.mount('drive');
  if (!world.hasUnfinishedRun()) return;
  const status = await world.ours(`nrename ${random.pick(['--resume', '--undo'])}`);
  if (status === 0 || !world.hasUnfinishedRun()) return;
  // Refusing everything would keep the rule too, so a run that only lost its volumes for a while must recover.
  world.expectNone(isUndisturbed && (await world.hasBegunRun()) ? ['an undisturbed run cannot be recovered'] : []);
  await world.user('rm "$XDG_STATE_HOME"/npaths/open/*');
}

const seeds = Array.from({ length: STORIES }, (_, index) => SEED + index);

test.for(seeds)('story %i loses no last copy, and gives no file the bytes of another', async (seed, { skip }) => {
  const world = new World(new Random(`story ${seed}`), skip);
  await world.mount('card');
  await world.mount('drive');
  // The story goes on until a kill has fired.
  for (let runs = 0; runs < RUNS_IN_A_STORY || world.kills === 0; runs++) {
    expect(runs, 'no kill fires').toBeLessThan(10 * RUNS_IN_A_STORY);
    await runAndRecover(world);
  }
});
