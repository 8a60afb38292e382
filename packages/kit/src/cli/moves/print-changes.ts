import { forEachChange, pathOf, plural, withCommas, type Batch } from '@npaths/core/internal';
import type { Change } from './changes.js';
import type { Values } from '../arguments/command.js';
import type { Invocation } from '../process/invocation.js';
import type { changeOptions, journalOptions } from '../arguments/shared-options.js';

type PrintingInvocation = Invocation<Values<typeof changeOptions>>;
type BatchInvocation = Invocation<Values<typeof changeOptions & typeof journalOptions>>;

const VERBS = { move: ['rename', 'renamed'], copy: ['copy', 'copied'], link: ['link', 'linked'] } as const;

/** Prints the results of a batch, or its plan. Only the first `listedCount` moves are printed as paths. */
export function printChanges(invocation: BatchInvocation, batch: Batch, listedCount?: number): void {
  const { options, output, reporter } = invocation;
  const listChanges = (): Change[] => {
    const changes: Change[] = [];
    forEachChange(batch, (from, to) => changes.push({ from, to }));
    return changes;
  };
  printResults(invocation, listChanges, () =>
    batch.moves.slice(0, listedCount).forEach((move) => {
      const from = pathOf(move.source);
      const to = batch.finalPath(move);
      // The next command in the pipe must not get a source in place of its copy.
      if (move.stays && batch.operation !== 'move') return;
      if (options.print !== 'changed' || !move.stays || to !== pathOf(move)) output.change(from, to);
    }),
  );
  if (batch.skippedCount > 0)
    reporter.note(`skipped ${plural(batch.skippedCount, 'path')} whose new name already exists`);
  if (batch.identicalCount > 0)
    reporter.note(`skipped ${plural(batch.identicalCount, 'identical file')}, already at the target`);
  for (const { links } of batch.stages.filter((stage) => stage.kind === 'relink'))
    reporter.note(
      `${plural(links.length, 'relative symlink')} ${options['dry-run'] ? 'would get' : 'got'} a new text, to lead to the same file as before`,
    );
  if (batch.stages.length > 0) reporter.summary(summarize(invocation, batch));
}

/** A person sees old and new names, and a pipe gets what `printPaths` prints. With `-v`, stderr shows the names too. */
export function printResults(
  { options, output, reporter }: PrintingInvocation,
  listChanges: () => readonly Change[],
  printPaths: () => void,
): void {
  const isForPerson = output.isTerminal && !options.format && !options.null && !options.print;
  if (output.showsPlan || isForPerson) output.plan(listChanges());
  else printPaths();
  output.flush();
  if (options.verbose && !output.showsPlan && !isForPerson) reporter.changes(listChanges());
}

function summarize({ options, command }: BatchInvocation, batch: Batch): string {
  const [verb, past] = VERBS[batch.operation];
  const unchanged =
    batch.moves.length + batch.backups.length - batch.changeCount - batch.skippedCount - batch.identicalCount;
  const paths = plural(batch.changeCount, 'path') + (unchanged > 0 ? ` (${withCommas(unchanged)} unchanged)` : '');
  if (options['dry-run']) return `would ${verb} ${paths}; nothing was changed`;
  const undo = options['no-journal'] ? 'with --no-journal there is no undo' : `undo with: ${command.name} --undo`;
  return `${past} ${paths}; ${undo}`;
}
