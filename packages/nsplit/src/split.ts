import { isStdinOperand, readList, type Invocation } from '@npaths/kit/cli';
import { publish, Sources, Staging, type Source } from '@npaths/content';
import { Disk, NpathsError, pathOf, plural, shown, statIfExists, type Located } from '@npaths/core/internal/paths';
import { Selection } from '@npaths/kit/select';
import type { Entry } from '@npaths/kit/template';
import type { Options } from './cli.js';
import { chooseMode } from './modes/mode.js';
import { Naming } from './parts/naming.js';
import { Parts } from './parts/parts.js';
import { Targets } from './parts/targets.js';

export async function splitFiles(invocation: Invocation<Options>): Promise<void> {
  const { options, output, reporter, watcher } = invocation;
  refuseCountAfterDryRun(invocation);
  const selection = new Selection(options, reporter);
  const mode = await chooseMode(invocation);
  const naming = new Naming(options, selection.scope, mode);
  const list = await readList(invocation, { use: 'content' });
  const entries = await selection.choose(list.distinctEntries(new Disk()));
  const sources = new Sources<Entry>(watcher);
  const checked = await sources.check(entries, (entry) => isStdinOperand(invocation, entry));
  await naming.load(checked);
  for (const source of checked) output.check(pathOf(naming.provisional(source, { index: 0, key: 'key' })));

  const targets = new Targets(naming, sources, invocation);
  const staging = new Staging(watcher);
  let disk = new Disk();
  const splitOne = async (source: Source<Entry>): Promise<Located[]> => {
    const parts = new Parts(source, naming, disk, options['dry-run'] ? undefined : staging, invocation);
    try {
      await mode.split(source, sources, parts, naming);
      const files = await parts.finish();
      // Asked afresh, as much time may have passed, and the hidden files show whether an empty volume ignores case.
      disk = new Disk();
      // The list is emptied, as 100,000 parts would hold 10 MB while they are published.
      const { all, replaced } = targets.settle(source, parts.list.splice(0), disk);
      if (!options['dry-run']) await publish(staging, { files, targets: all, replaced }, watcher);
      if (sources.hasChanged(source))
        reporter.note(`${shown(source.path)}: changed while it was being split, so its parts may not hold all of it`);
      return all;
    } finally {
      staging.discard();
    }
  };

  let partCount = 0;
  await watcher.guard(async () => {
    for (const source of checked) {
      const from = source.isStdin ? '-' : source.path;
      const paths = (await splitOne(source)).map(pathOf);
      reporter.clearProgress();
      if (output.showsPlan) output.plan(paths.map((to) => ({ from, to })));
      else for (const to of paths) output.change(from, to);
      output.flush();
      partCount += paths.length;
    }
  });
  const made = `${plural(partCount, 'part')} from ${plural(checked.length, 'source')}`;
  if (checked.length > 0)
    reporter.summary(options['dry-run'] ? `would write ${made}` : `wrote ${made}; the sources are unchanged`);
}

/** To GNU split, `-n 4` means four parts. */
function refuseCountAfterDryRun({ args }: Invocation): void {
  const count = args.find((arg, index) => args[index - 1] === '-n' && /^([lr]\/)?\d+$/.test(arg));
  if (count === undefined || statIfExists(count)) return;
  const fix = `--parts ${count.replace(/.*\//, '')}${count.startsWith('r') ? ' --round-robin' : ''}`;
  throw new NpathsError(`${count}: does not exist; -n is --dry-run here, so for that many parts use ${fix}`);
}
