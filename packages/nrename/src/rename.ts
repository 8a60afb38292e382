import { Disk, Move, NpathsError, pathOf, type Located } from '@npaths/core/internal';
import { findGitFiles, moveFiles, readList, runJournalCommand } from '@npaths/kit/cli';
import { joinPairs, joinSidecars, withoutAppleDoubles } from '@npaths/kit/companions';
import { refuseUnlessByName, Selection } from '@npaths/kit/select';
import type { Entry } from '@npaths/kit/template';
import { REWRITING_RULES, SOLE_RULES, type Options, type RenameInvocation } from './cli.js';
import { attachGit, gitHookOf } from './git/hook.js';
import { withoutClutter } from './metadata/clutter.js';
import { Metadata, metadataVariables } from './metadata/variables.js';
import { chooseRule } from './rules/choose.js';
import type { Proposal } from './rules/rule.js';
import { refuseIfMeantForOthers, refuseSlips } from './slips.js';
import { findPrunable, TreeLayout } from './tree.js';

const NAMING_RULES = [...REWRITING_RULES, ...SOLE_RULES];

export async function rename(invocation: RenameInvocation): Promise<void> {
  const { options, reporter } = invocation;
  if (await runJournalCommand(invocation, (run) => gitHookOf(run, invocation.watcher))) return;
  const metadata = new Metadata();
  const selection = new Selection(options, reporter, {
    extras: metadataVariables(metadata),
    timeShift: options['time-shift'],
  });
  const proposing =
    options.map === undefined
      ? movesFromList(invocation, selection, metadata)
      : (await import('./rules/map.js')).movesFromMap(invocation, options.map, selection);
  // An impossible date that was ignored may be the cause of "has no date", so it is told first.
  const proposal = await proposing.finally(() => metadata.dates.noteFallbacks(selection.scope.note));
  await applyAndPrint(invocation, proposal);
}

/** List, select and plan. The rule is checked first, so that a mistake in it does not wait for a long list. */
async function movesFromList(
  invocation: RenameInvocation,
  selection: Selection,
  metadata: Metadata,
): Promise<Proposal> {
  const { options, reporter } = invocation;
  const { match, note } = selection.scope;
  const { rule, operands, substitutions, usesOrder } = await chooseRule(invocation, selection.scope);
  const disk = new Disk();
  const tree = new TreeLayout(options, selection.scope, disk);
  const list = await readList(invocation, { use: 'moves', operands, hidden: tree.isWhole, dirs: tree.isWhole });
  const listed = withoutAppleDoubles(tree.withoutFolders(list.distinctEntries(disk), list.searched), match);

  // No rule applies to git's own files. They only come along where the folders are repeated.
  const isGitFile = findGitFiles(listed, operands.length === 0);
  const onlyMoves = tree.isRepeated && substitutions.length === 0 && !NAMING_RULES.some((name) => name in options);
  const keepsName = (entry: Entry): boolean => !onlyMoves && (isGitFile(entry) || tree.isCarried(entry));
  const carried = tree.isWhole ? listed.filter(keepsName) : [];
  let files = listed.filter((entry) => !keepsName(entry));
  if (options['skip-clutter'] || (metadata.dates.isUsed && !tree.isWhole))
    files = withoutClutter(files, options['skip-clutter'] ?? false, note);

  if (options.pair) joinPairs(selection.matching(files));
  else if (!options.rotate && !options.edit && options.names === undefined) joinSidecars(selection.matching(files));
  if (options.pair && metadata.dates.isUsed) await metadata.dates.splitPairs(files);
  if (options.names !== undefined && options.sort === undefined) refuseUnlessByName(files, [files], '--names');
  const keepsOrder = usesOrder && options.names === undefined;
  const chosen = await (keepsOrder
    ? selection.chooseInGivenOrder(files, operands.length === 0)
    : selection.choose(files));

  const proposal = await rule(chosen, disk);
  if (options.edit) return proposal;
  refuseSlips(proposal.moves, options);
  const { moves, folders } = tree.plan(
    proposal.moves.concat(carried.map((entry) => new Move(entry, tree.placeOf(entry)))),
  );
  if (!tree.isWhole && moves.every((move) => move.stays)) {
    refuseIfMeantForOthers(list, listed, { options, substitutions, disk });
    if (listed.length > 0) reporter.note(`no name changed${chosen.length === 0 ? ', as no path was chosen' : ''}`);
  }
  return { ...proposal, moves, folders };
}

async function applyAndPrint(invocation: RenameInvocation, proposal: Proposal): Promise<void> {
  const { options, reporter } = invocation;
  const { moves, disk } = proposal;
  const left = (): Located[] =>
    moves.filter(({ source, folder }) => folder !== source.folder).map(({ source }) => source);
  try {
    await moveFiles(invocation, moves, disk, {
      ...(proposal.folders ?? (options['prune-dirs'] && { prunable: findPrunable(left(), disk) })),
      onConflict: options['on-conflict'],
      conflictHint: 'Nothing was moved. --on-conflict takes skip, number or backup.',
      listedCount: proposal.listedCount,
      attach: options.git ? (batch) => attachGit(batch, invocation.watcher) : undefined,
    });
  } catch (error) {
    if (proposal.revise) return applyAndPrint(invocation, await proposal.revise(error));
    reporter.explainRefusal = () => explainConflict(error, moves, options);
    throw error;
  }
  proposal.finish?.();
}

/** The way out of a conflict, where `--on-conflict` is not what the user is likely to want. */
function explainConflict(error: unknown, moves: readonly Move[], options: Options): string | undefined {
  if (!(error instanceof NpathsError) || error.code !== 'NPATHS_CONFLICT') return undefined;
  const paths = new Set(error.problems.map(({ path }) => path));
  const taken = moves.filter((move) => !move.stays && paths.has(pathOf(move)) && move.folder.has(move.name));
  if (taken.some((move) => [move, move.source].every(({ folder, name }) => folder.hasSubfolder(name))))
    return "To merge one folder into another, move its files: nrename -R OLD --prune-dirs --into 'NEW/{subdir}'";
  const canContinue = /\{n[}:|][^/]*$/.test(options.to ?? '') && !options.continue && options.names === undefined;
  return taken.length > 0 && canContinue ? 'To count on from the highest number in use, add --continue.' : undefined;
}
