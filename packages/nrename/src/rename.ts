import { moveFiles, readPaths, runJournalCommand } from '@npaths/core/internal/cli';
import { Disk } from '@npaths/core/internal/paths';
import { distinctEntries, Selection } from '@npaths/core/internal/select';
import { listPacked, listPackedInBackground } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/core/internal/template';
import type { RenameInvocation } from './cli.js';
import { gitHookOf, attachGit } from './git/hook.js';
import { metadataVariables } from './metadata/variables.js';
import { Pairs } from './pairs.js';
import { movesFromEditor } from './rules/edit.js';
import { movesFromMap } from './rules/map.js';
import { renumberRule, shiftRule } from './rules/numbers.js';
import { rewriteRule } from './rules/rewrite.js';
import { rotateRule } from './rules/rotate.js';
import type { Proposal, Rule } from './rules/rule.js';
import { readSubstitutions } from './substitution/read.js';

const LONG_LIST = 5000;

export async function rename(invocation: RenameInvocation): Promise<void> {
  const { options, reporter } = invocation;
  if (await runJournalCommand(invocation, (run) => gitHookOf(run, reporter))) return;
  const pairs = new Pairs();
  const selection = new Selection(options, reporter, { extras: metadataVariables(pairs) });
  if (options.map !== undefined) return carryOut(invocation, await movesFromMap(invocation, options.map, selection));

  const { substitutions, operands } = readSubstitutions(invocation, selection.scope);
  const rule = soleRule(invocation, selection) ?? rewriteRule(substitutions, options, selection.scope, pairs);
  const disk = new Disk(listPacked);
  let entries = distinctEntries(await readPaths(invocation, operands), disk);
  const isListEmpty = entries.length === 0;
  entries = await selection.keep(entries, (matched) => options.pair && pairs.find(matched));
  const listed = listAhead(entries);
  // Pairs know their members by identity, which a copy would lose.
  entries = await (options.pair ? selection.order(entries) : selection.orderAsCopies(entries));
  const proposal = await rule(entries, disk);
  await listed;
  const isIdle = !isListEmpty && proposal.moves.every((move) => move.stays);
  await carryOut(invocation, proposal);
  if (isIdle) reporter.note(`no name changed${idleCause(invocation, entries.length, substitutions.length)}`);
}

/** A long list is mostly of one folder, which can be read while the new names are worked out. */
async function listAhead(entries: readonly Entry[]): Promise<void> {
  const folder = entries[0]?.folder;
  if (entries.length >= LONG_LIST && folder === entries.at(-1)!.folder)
    await folder.listAhead(entries.length, listPackedInBackground);
}

function soleRule(invocation: RenameInvocation, { scope }: Selection): Rule | undefined {
  const { options } = invocation;
  if (options.shift !== undefined) return shiftRule(options.shift, options, scope);
  if (options.renumber) return renumberRule(options, scope);
  if (options.rotate) return rotateRule(options, scope);
  return options.edit ? (entries) => movesFromEditor(entries, invocation) : undefined;
}

async function carryOut(invocation: RenameInvocation, { moves, disk, listedCount, settle }: Proposal): Promise<void> {
  const { options, reporter } = invocation;
  try {
    await moveFiles(invocation, moves, disk, {
      onConflict: options['on-conflict'],
      conflictHint: 'Nothing was moved. --on-conflict takes skip, number or backup.',
      pruneFolders: options['prune-dirs'],
      listedCount,
      attach: options.git ? (batch) => attachGit(batch, reporter) : undefined,
    });
  } catch (error) {
    throw settle?.(error) ?? error;
  }
  settle?.();
}

function idleCause({ options }: RenameInvocation, keptCount: number, substitutionCount: number): string {
  if (keptCount === 0) return options.match || options.where ? ': no path passed --match or --where' : '';
  return substitutionCount > 0
    ? ': a rule sees only the name, not its folders, and case matters without the flag i'
    : '';
}
