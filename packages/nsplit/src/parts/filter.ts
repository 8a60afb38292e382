import type { StagedFile, Staging } from '@npaths/content';
import { NpathsError, shown } from '@npaths/core/internal/paths';
import { checkArguments, runProgram, type Watcher } from '@npaths/core/internal/system';

/** Replaces a part by what the command prints for it. */
export async function runFilter(
  command: readonly string[],
  file: StagedFile,
  staging: Staging,
  watcher: Watcher,
): Promise<void> {
  checkArguments(command);
  await staging.rewrite(file, async (input, output) => {
    const stop = new AbortController();
    const running = runProgram(command, [input, output, 'inherit'], stop.signal);
    const failure = await watcher.race(running).finally(() => stop.abort());
    if (failure)
      throw new NpathsError(
        `--filter ${shown(command[0]!)} ${failure.cause} on the part ${shown(file.hidden.label)}; no part was written`,
      );
  });
}
