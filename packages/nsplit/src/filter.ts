import { closeSync, openSync } from 'node:fs';
import type { StagedFile, Staging } from '@npaths/core/internal/content';
import { forSystem, NpathsError, onPath, shown } from '@npaths/core/internal/paths';
import { checkArguments, runProgram, type Watcher } from '@npaths/core/internal/system';

/** Replaces a part by what the command prints for it. Both ends are files, so neither side can stall the other. */
export async function runFilter(
  command: readonly string[],
  raw: StagedFile,
  staging: Staging,
  watcher: Watcher,
): Promise<StagedFile> {
  checkArguments(command);
  const filtered = staging.create(raw.folder, raw.label, raw.mode, false);
  staging.release();
  const open = (file: StagedFile, flags: string): number =>
    onPath(file.label, () => openSync(forSystem(staging.pathOf(file)), flags));
  const input = open(raw, 'r');
  const output = open(filtered, 'r+');
  const stop = new AbortController();
  try {
    const failure = await watcher.race(runProgram(command, [input, output, 'inherit'], stop.signal));
    if (failure)
      throw new NpathsError(
        `--filter ${shown(command[0]!)} ${failure.cause} on the part ${shown(raw.label)}; no part was written`,
      );
  } finally {
    stop.abort();
    closeSync(input);
    closeSync(output);
  }
  staging.remove(raw);
  return filtered;
}
