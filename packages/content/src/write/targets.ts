import {
  getOrAdd,
  nearestPresent,
  pathOf,
  shown,
  statIfExists,
  whyUnusable,
  whyUnwritable,
  type ExaminedFile,
  type Folder,
  type Located,
  type Problems,
} from '@npaths/core/internal';

export interface TargetRules {
  readonly force: boolean;
  isInput(file: ExaminedFile): boolean;
}

/** Checks that each of these new files may be published. Returns those that would replace something. */
export function checkTargets(targets: readonly Located[], rules: TargetRules, problems: Problems): Located[] {
  const folderProblems = new Map<Folder, string>();
  return targets.filter((target) => {
    const { folder, name } = target;
    const path = pathOf(target);
    const problem = whyUnusable(target) ?? getOrAdd(folderProblems, folder, () => whyFolderUnusable(folder) ?? '');
    if (problem) problems.add(path, problem);
    else if (folder.children.get(folder.key(name))?.state === 'missing')
      problems.add(path, 'is needed for a new folder');
    else if (folder.has(name)) {
      const refusal = whyIrreplaceable(target, rules);
      if (refusal === undefined && rules.force) return true;
      problems.add(path, refusal ?? 'already exists', refusal ? undefined : 'Use --force to replace what exists.');
    }
    return false;
  });
}

function whyFolderUnusable(folder: Folder): string | undefined {
  for (let above = folder; above.state !== 'present'; above = above.parent!) {
    if (above.state === 'blocked') return `${shown(above.prefix.slice(0, -1))} already exists and is not a folder`;
  }
  return whyUnwritable(nearestPresent(folder));
}

function whyIrreplaceable(target: Located, rules: TargetRules): string | undefined {
  const path = pathOf(target);
  const followed = statIfExists(path, { followsLinks: true });
  if (followed && rules.isInput({ path, stats: followed }))
    return 'is also an input, and a source is never overwritten';
  // /dev/stdout is a link, and may lead to a regular file.
  const isSystemLink = target.folder.path === '/dev' || target.folder.path.startsWith('/proc/');
  return (followed && !followed.isFile()) || isSystemLink ? 'already exists and is not a regular file' : undefined;
}
