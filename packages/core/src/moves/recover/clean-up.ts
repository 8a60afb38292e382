import { unlinkSync } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { failOn, namePaths, onPath, withPath } from '../../paths/errors.js';
import { readNames, statIfExists } from '../../paths/inspect.js';
import { splitPath } from '../../paths/name.js';
import { syncFolder } from '../../platform/sync.js';
import { blockingFileSystem } from '../../system/file-system.js';
import type { Watcher } from '../../system/watcher.js';
import { freeName } from '../apply/across-devices.js';
import { discard, UNFINISHED_COPY, type Leftover } from '../apply/discard.js';
import { ShortPaths } from '../apply/stage-work.js';
import { isTemporaryName, stepOfTemporaryName } from '../disk/hidden-names.js';
import { isPartOfAny } from '../disk/partial-copy.js';
import { renameNoReplace } from '../disk/rename.js';
import type { Run } from '../journal/parse.js';
import { foldersOf, fromPath, oriented, stepsOf, toPath } from '../plan/stage.js';
import type { CrashState } from './crash-state.js';

/** Gives each file one name again, and clears away the copies that never got theirs. */
export async function cleanUp(run: Run, { surplus, lastCopies }: CrashState, watcher: Watcher): Promise<void> {
  const paths = new ShortPaths();
  for (const { path, hidden, copy } of surplus) {
    try {
      if (copy !== undefined) syncFolder(splitPath(copy).dir);
      if (hidden === undefined) unlinkSync(forSystem(path));
      else await freeName(path, hidden);
    } catch (error) {
      throw withPath(path, error);
    }
  }
  const published: Path[] = [];
  for (const { hidden, to } of lastCopies.values()) {
    await renameNoReplace(hidden, to).catch(failOn(to));
    const { dir, name } = splitPath(to);
    published.push(paths.prefix(dir) + name);
  }
  if (published.length > 0)
    watcher.warn(`kept ${namePaths(published)}: the source is gone or has changed, so this may be the last copy`);
  const leftovers = [...foldersOf([run.stages[run.stage]!])].flatMap((folder) => leftoversIn(folder, run, paths));
  await discard(leftovers, UNFINISHED_COPY, blockingFileSystem, watcher);
}

function leftoversIn(folder: Path, run: Run, paths: ShortPaths): Leftover[] {
  const steps = stepsOf(run.stages[run.stage]!);
  const names = statIfExists(folder) === undefined ? [] : onPath(folder, () => readNames(folder));
  return names
    .filter((name) => isTemporaryName(name, run.header.id))
    .map((name) => {
      const hidden = paths.prefix(folder) + name;
      const step = steps[stepOfTemporaryName(name) ?? -1];
      const ends = (step ? [step] : steps).flatMap((one) => [fromPath(one), toPath(one)]);
      return {
        hidden,
        step: step && oriented(step, step.toFolder === folder ? 'forward' : 'backward'),
        isSpare: () => isPartOfAny(hidden, ends, blockingFileSystem),
      };
    });
}
