import { moveFiles, readList, runJournalCommand } from '@npaths/kit/cli';
import { Disk } from '@npaths/core/internal/paths';
import { Selection } from '@npaths/kit/select';
import { listPacked } from '@npaths/core/internal/system';
import type { RenameInvocation } from './cli.js';
import { attachGit, gitHookOf } from './git/hook.js';
import { Metadata } from './metadata/metadata.js';
import { metadataVariables } from './metadata/variables.js';
import { noteNoChange } from './advice/no-change.js';
import { Pairs } from './pairs.js';
import { chooseRule } from './rules/choose.js';
import type { Proposal } from './rules/rule.js';

export async function rename(invocation: RenameInvocation): Promise<void> {
  const { options, reporter } = invocation;
  if (await runJournalCommand(invocation, (run) => gitHookOf(run, reporter))) return;
  const pairs = new Pairs();
  const metadata = new Metadata(pairs);
  const selection = new Selection(options, reporter, {
    extras: metadataVariables(metadata),
    timeShift: options['time-shift'],
  });
  const proposal = await (options.map === undefined
    ? movesFromList(invocation, selection, pairs)
    : (await import('./rules/map.js')).movesFromMap(invocation, options.map, selection));
  metadata.noteFallbacks(selection.scope.note);
  await applyAndPrint(invocation, proposal);
}

/** List, select and plan. The rule is checked first, so that a mistake in it does not wait for a long list. */
async function movesFromList(invocation: RenameInvocation, selection: Selection, pairs: Pairs): Promise<Proposal> {
  const { rule, operands, substitutes } = chooseRule(invocation, selection.scope, pairs);
  const disk = new Disk(listPacked);
  const listed = (await readList(invocation, { use: 'moves', operands, disk })).distinctEntries(disk);
  const selected = await selection.choose(listed, (matched) => invocation.options.pair && pairs.find(matched));
  const proposal = await rule(selected, disk);
  if (proposal.moves.some((move) => !move.stays)) return proposal;
  const finish = (): void => {
    proposal.finish?.();
    noteNoChange(invocation, { operands, listed, selected, substitutes });
  };
  return { ...proposal, finish };
}

async function applyAndPrint(invocation: RenameInvocation, proposal: Proposal): Promise<void> {
  const { options, reporter } = invocation;
  try {
    await moveFiles(invocation, proposal.moves, proposal.disk, {
      onConflict: options['on-conflict'],
      conflictHint: 'Nothing was moved. --on-conflict takes skip, number or backup.',
      pruneFolders: options['prune-dirs'],
      listedCount: proposal.listedCount,
      attach: options.git ? (batch) => attachGit(batch, reporter) : undefined,
    });
  } catch (error) {
    if (proposal.revise === undefined) throw error;
    return applyAndPrint(invocation, await proposal.revise(error));
  }
  proposal.finish?.();
}
