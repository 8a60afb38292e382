import type { Invocation } from '@npaths/core/internal/cli';
import {
  NpathsError,
  pathError,
  pathOf,
  plural,
  Problems,
  quoteForShell,
  shown,
  type Path,
} from '@npaths/core/internal/paths';
import type { Group } from '@npaths/core/internal/select';
import { checkArguments, runProgram } from '@npaths/core/internal/system';
import type { Options } from './cli.js';

const MEMBERS = '{}';
const KEY = '{key}';

/** Runs the command for each group, without a shell. Every command line is checked before the first is run. */
export async function runForEach(
  groups: readonly Group[],
  words: readonly string[],
  { options, output }: Invocation<Options>,
): Promise<void> {
  if (words[0] === MEMBERS || words[0] === KEY)
    throw new NpathsError(`--exec ${words[0]}: a name is never run as a command`);
  const isKeyPath = /^\{(?:dir|path)\}/.test(options.by ?? '');
  const problems = new Problems();
  const commands = groups.map((group) => problems.attempt(group.key, () => commandFor(group, words, isKeyPath))!);
  problems.throwIfAny('no command was run');
  if (options['dry-run']) {
    for (const command of commands) output.add(`${command.map(quoteForShell).join(' ')}\n`);
    return;
  }

  let next = 0;
  const work = async (): Promise<void> => {
    while (next < commands.length) {
      const { members } = groups[next]!;
      const failure = await runProgram(commands[next++]!, ['ignore', 'inherit', 'inherit']);
      if (failure?.isUnrunnable) next = commands.length;
      if (failure)
        problems.add(
          words[0]!,
          `${failure.cause}, for the group of ${shown(pathOf(members[0]!))} (${plural(members.length, 'path')})`,
        );
    }
  };
  await Promise.all(Array.from({ length: Math.min(options.jobs ?? 1, commands.length) }, work));
  problems.throwIfAny('the other commands were run');
}

function commandFor({ key, members }: Group, words: readonly string[], isKeyPath: boolean): string[] {
  const paths = members.map((member) => notAnOption(pathOf(member)));
  const command = (words.includes(MEMBERS) ? words : [...words, MEMBERS]).flatMap((word, index) => {
    if (word === MEMBERS) return paths;
    if (word !== KEY) return word;
    if (isKeyPath) return notAnOption(key);
    if (key.startsWith('-') && !words.slice(0, index).includes('--')) {
      throw pathError(key, 'this key would be taken as an option; put -- before {key}');
    }
    return key;
  });
  checkArguments(command, '; pipe ngroup -0 into xargs -0 instead');
  return command;
}

function notAnOption(path: Path): Path {
  return path.startsWith('-') ? `./${path}` : path;
}
