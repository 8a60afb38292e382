import { isStdinOperand, readList, type Invocation } from '@npaths/kit/cli';
import { publish, Sources, Staging, type Source } from '@npaths/content';
import {
  Disk,
  groupBy,
  isAppleDouble,
  NpathsError,
  pathOf,
  plural,
  statIfExists,
  type Path,
} from '@npaths/core/internal';
import { Selection } from '@npaths/kit/select';
import type { Entry } from '@npaths/kit/template';
import type { Options } from './cli.js';
import { chooseMode, type Mode } from './modes/mode.js';
import { Naming } from './parts/naming.js';
import { Parts, type PartSet } from './parts/parts.js';
import { chooseTargets } from './parts/targets.js';

export async function splitFiles(invocation: Invocation<Options>): Promise<void> {
  const { options, output, reporter, watcher } = invocation;
  refuseCountAfterDryRun(invocation);
  const selection = new Selection(options, reporter);
  const mode = await chooseMode(invocation);
  const naming = new Naming(options, selection.scope, mode);
  const list = await readList(invocation, { use: 'content' });
  const entries = await selection.choose(list.distinctEntries(new Disk()).filter((entry) => !isAppleDouble(entry)));
  const sources = new Sources<Entry>(watcher);
  const checked = await sources.check(entries, (entry) => isStdinOperand(invocation, entry));
  if (checked.length === 0) return;
  await naming.load(checked);

  const staging = options['dry-run'] ? undefined : new Staging(watcher);
  await watcher.guard(async () => {
    try {
      const sets = await writeParts(checked, sources, mode, naming, staging, invocation);
      const { targets, replaced } = chooseTargets(sets, naming, sources, invocation);
      const files = sets.flatMap(({ parts }) => parts.map(({ file }) => file!));
      // The sets are emptied, as 100,000 parts would hold 10 MB while they are published.
      const origins = sets.splice(0).flatMap(({ parts }) => parts.map(({ origins: paths }) => paths));
      const checkSources = (): Promise<void> => sources.checkUnchanged(checked);
      if (staging) await publish(staging, { files, targets, replaced, checkSources }, watcher);
      reporter.clearProgress();
      const paths = targets.map(pathOf);
      if (output.showsPlan) output.plan(paths.flatMap((to, index) => origins[index]!.map((from) => ({ from, to }))));
      else paths.forEach((to, index) => printPart(origins[index]![0]!, to, invocation));
      output.flush();
      const made = `${plural(paths.length, 'part')} from ${plural(checked.length, 'source')}`;
      reporter.summary(staging ? `wrote ${made}; the sources are unchanged` : `would write ${made}`);
    } finally {
      staging?.discard();
    }
  });
}

/** Writes the parts of all sources under hidden names. Sources that would give a key one name share their parts. */
async function writeParts(
  checked: readonly Source<Entry>[],
  sources: Sources<Entry>,
  mode: Mode,
  naming: Naming,
  staging: Staging | undefined,
  invocation: Invocation<Options>,
): Promise<PartSet[]> {
  const disk = new Disk();
  const sets: PartSet[] = [];
  let count = 0;
  for (const sharing of groupBy(checked, (source) => naming.sharedName(source) ?? source).values()) {
    const parts = new Parts(sharing, naming, disk, staging, invocation, count);
    for (const source of sharing) {
      parts.startSource(source);
      await mode.split(source, sources, parts, naming);
    }
    sets.push(await parts.finish());
    count += parts.list.length;
  }
  if (count > 0) mode.finish?.();
  return sets;
}

/** Here `-` is stdin, and not a file whose name needs `./`. */
function printPart(from: Path, to: Path, { output }: Invocation): void {
  if (from === '-') output.result(to, () => ({ from, to }));
  else output.change(from, to);
}

/** To GNU split, `-n 4` means four parts. */
function refuseCountAfterDryRun({ operands, options }: Invocation<Options>): void {
  const count = options['dry-run'] ? operands.find((operand) => /^([lr]\/)?\d+$/.test(operand)) : undefined;
  if (count === undefined || statIfExists(count)) return;
  const fix = `--parts ${count.replace(/.*\//, '')}${count.startsWith('r') ? ' --round-robin' : ''}`;
  throw new NpathsError(`${count}: does not exist; -n is --dry-run here, so for that many parts use ${fix}`);
}
