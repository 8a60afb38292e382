import type { Path } from '../../paths/bytes.js';
import { fromPath, inOrder, oriented, stepsOf, toPath, type Direction, type Stage } from './stage.js';

/** Where the stages take each of these absolute paths, whether it moves itself or with a folder above it. */
export function tracePaths(paths: readonly Path[], stages: readonly Stage[], direction: Direction): Path[] {
  let current = [...paths];
  for (const stage of inOrder(stages, direction)) {
    if (stage.kind !== 'move') continue;
    // No step of a stage depends on where another has put its file, so they can be applied all at once.
    const targets = new Map<Path, Path>();
    stage.steps.forEach((planned, index) => {
      const step = oriented(planned, direction);
      if (!stage.skipped?.has(index)) targets.set(fromPath(step), toPath(step));
    });
    current = current.map((path) => {
      const moved = selfAndAncestors(path).find((above) => targets.has(above));
      return moved === undefined ? path : targets.get(moved)! + path.slice(moved.length);
    });
  }
  return current;
}

/** An absolute path and the folders above it, without the root. */
export function selfAndAncestors(path: Path): Path[] {
  const paths: Path[] = [];
  for (let end = path.length; end > 1; end = path.lastIndexOf('/', end - 1)) paths.push(path.slice(0, end));
  return paths;
}

/** Every absolute path that the stages free or fill. */
export function* touchedPaths(stages: readonly Stage[]): Generator<Path> {
  for (const stage of stages) {
    for (const step of stepsOf(stage)) {
      if (stage.kind === 'move') yield fromPath(step);
      yield toPath(step);
    }
  }
}
