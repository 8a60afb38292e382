import {
  checkArguments,
  forEachConcurrently,
  mapEach,
  pathError,
  pathOf,
  platform,
  plural,
  quoteForShell,
  runProgram,
  shown,
} from '@npaths/core/internal';
import type { Group } from '@npaths/kit/select';
import { createCounter, type Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Request } from '../command/config.js';
import type { CommandLine } from './command-line.js';

/** Runs the command for each group, without a shell. Every command line is checked before the first is run. */
export async function runForEach(
  groups: readonly Group[],
  commandLine: CommandLine,
  { options, output, leftOut }: Request,
): Promise<void> {
  const commands = await buildCommands(groups, commandLine, options);
  if (options['dry-run']) {
    for (const command of commands) output.add(`${command.map(quoteForShell).join(' ')}\n`);
    return;
  }
  let isUnrunnable = false;
  await forEachConcurrently(commands, options.jobs ?? 1, async (command, index) => {
    const { failure } = isUnrunnable ? {} : await runProgram(command, ['ignore', 'inherit', 'inherit']);
    if (failure === undefined) return;
    isUnrunnable ||= failure.isUnrunnable;
    const { members } = groups[index]!;
    const group = `the group of ${shown(pathOf(members[0]!))} (${plural(members.length, 'path')})`;
    leftOut.add(command[0]!, `${failure.cause}, for ${group}`);
  });
}

async function buildCommands(
  groups: readonly Group[],
  commandLine: CommandLine,
  options: Options,
): Promise<string[][]> {
  const firsts = groups.map(({ members }) => members[0]!);
  await commandLine.load(firsts);
  const count = createCounter(firsts, options);
  let program: string | undefined;
  const build = (entry: Entry, index: number): string[] => {
    const { key, members } = groups[index]!;
    const command = commandLine.fill(members, { entry, name: entry.name, key, ...count(entry) });
    checkArguments(command, '; pipe ngroup -0 into xargs -0 instead');
    const danger = platform.whyUnsafe?.((program ??= platform.findProgram(command[0]!) ?? ''), command.slice(1));
    if (danger) throw pathError(command[0]!, danger);
    return command;
  };
  return mapEach(firsts, build, 'no command was run');
}
