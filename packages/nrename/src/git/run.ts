import { fromBytes, NpathsError, pathError, platform, toBytes, type Path } from '@npaths/core/internal';

/** Runs git in a work tree and returns its NUL-delimited output. Paths go in on stdin only, and are never patterns. */
export async function git(
  workTree: Path,
  args: readonly string[],
  input: readonly string[] = [],
  env: Record<string, string> = {},
): Promise<string[]> {
  if (!workTree.isWellFormed()) throw pathError(workTree, '--git cannot pass a work tree whose own path is not UTF-8');
  const program = platform.findProgram('git');
  if (program === undefined) throw notFound();
  const { execa } = await import('execa');
  const result = await execa(program, ['--literal-pathspecs', ...args], {
    cwd: workTree,
    env,
    input: toBytes(input.map((record) => `${record}\0`).join('')),
    encoding: 'buffer',
    stripFinalNewline: false,
    maxBuffer: Infinity,
    reject: false,
  });
  if (result.code === 'ENOENT') throw notFound();
  if (result.failed)
    throw new NpathsError(`git ${args[0]} failed: ${fromBytes(result.stderr).trim().split('\n')[0] || result.signal}`);
  return fromBytes(result.stdout).split('\0').slice(0, -1);
}

function notFound(): NpathsError {
  return new NpathsError('--git needs git, which was not found');
}
