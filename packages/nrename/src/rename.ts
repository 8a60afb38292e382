import { moveFiles, readList, runJournalCommand, withoutAppleDoubles } from '@npaths/kit/cli';
import { Disk, type Path } from '@npaths/core/internal/paths';
import { Selection } from '@npaths/kit/select';
import { platform } from '@npaths/core/internal/system';
import { explainConflict } from './advice/conflicts.js';
import { noteNoChange } from './advice/no-change.js';
import { describeFilledBatches, describeHiddenLeft, describeNameOrder } from './advice/outcome.js';
import type { RenameInvocation } from './cli.js';
import { attachGit, gitHookOf } from './git/hook.js';
import { Metadata, metadataVariables, noteClutter, withoutClutter } from './metadata/index.js';
import { kindOf, watchParted } from './pairs/index.js';
import { chooseRule } from './rules/choose.js';
import type { Proposal } from './rules/rule.js';

export async function rename(invocation: RenameInvocation): Promise<void> {
  const { options, reporter } = invocation;
  if (await runJournalCommand(invocation, (run) => gitHookOf(run, reporter))) return;
  const metadata = new Metadata();
  const selection = new Selection(options, reporter, {
    extras: metadataVariables(metadata),
    timeShift: options['time-shift'],
  });
  const proposing =
    options.map === undefined
      ? movesFromList(invocation, selection, metadata)
      : (await import('./rules/map.js')).movesFromMap(invocation, options.map, selection);
  // A date that was passed over may be why a file has none.
  const proposal = await proposing.finally(() => metadata.dates.noteDoubts(selection.scope.note));
  await applyAndPrint(invocation, proposal);
}

/** List, select and plan. The rule is checked first, so that a mistake in it does not wait for a long list. */
async function movesFromList(
  invocation: RenameInvocation,
  selection: Selection,
  metadata: Metadata,
): Promise<Proposal> {
  const { options } = invocation;
  const { match, note } = selection.scope;
  const { rule, operands, substitutions } = chooseRule(invocation, selection.scope, metadata.pairs);
  const disk = new Disk(platform.listFast);
  const hidden = new Set<Path>();
  const onHidden = (path: Path): void => void hidden.add(path);
  const listed = (await readList(invocation, { use: 'moves', operands, disk, onHidden })).distinctEntries(disk);
  let files = withoutAppleDoubles(listed, match);
  if (options['skip-clutter']) files = withoutClutter(files, note);
  if (options.pair) await metadata.findPairs(match ? files.filter(({ name }) => match.test(name)) : files);
  const selected = await selection.choose(files);
  if (metadata.dates.isUsed && !options['skip-clutter']) noteClutter(selected, note);
  const proposal = await rule(selected, disk);
  const { moves } = proposal;
  const changes = moves.some((move) => !move.stays);
  const notes = [
    describeNameOrder(listed, selected, options),
    describeFilledBatches(moves, options),
    describeHiddenLeft(hidden, moves, disk, options),
  ];
  const finish = (): void => {
    proposal.finish?.();
    for (const message of notes) if (message !== undefined) note(message);
    if (!changes) noteNoChange(invocation, { operands, listed, selected, substitutions, match, disk });
  };
  return { ...proposal, finish };
}

async function applyAndPrint(invocation: RenameInvocation, proposal: Proposal): Promise<void> {
  const { options, reporter } = invocation;
  const note = (message: string): void => reporter.note(message);
  const noteParted = options.pair && options['skip-identical'] ? watchParted(proposal.moves, note) : undefined;
  try {
    await moveFiles(invocation, proposal.moves, proposal.disk, {
      onConflict: options['on-conflict'],
      conflictHint: 'Nothing was moved. --on-conflict takes skip, number or backup.',
      isSidecar: options.pair ? (name) => kindOf(name) === 'sidecar' : undefined,
      pruneFolders: options['prune-dirs'],
      listedCount: proposal.listedCount,
      attach: options.git ? (batch) => attachGit(batch, reporter) : undefined,
    });
  } catch (error) {
    if (proposal.revise) return applyAndPrint(invocation, await proposal.revise(error));
    reporter.hint ??= explainConflict(error, proposal.moves, options);
    throw error;
  }
  // A backup makes room beside the photo.
  if (options['on-conflict'] !== 'backup') noteParted?.();
  proposal.finish?.();
}
