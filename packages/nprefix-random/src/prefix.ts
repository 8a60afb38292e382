import { Disk, leadsToFolder, Move, pathError, pathOf, Problems, refuseIfUnfinished } from '@npaths/core/internal';
import { findGitFiles, moveFiles, readList, runJournalCommand, type Invocation } from '@npaths/kit/cli';
import { joinSidecars } from '@npaths/kit/companions';
import { Selection } from '@npaths/kit/select';
import type { Entry } from '@npaths/kit/template';
import type { Options } from './cli.js';
import { drawPrefixes, type Candidate } from './draw.js';
import { rememberShape, writtenPrefixLengths } from './provenance.js';
import { Shape } from './shape.js';

export async function prefixRandomly(invocation: Invocation<Options>): Promise<void> {
  if (await runJournalCommand(invocation)) return;
  const { options, reporter } = invocation;
  const shape = new Shape(options);
  const selection = new Selection(options, reporter);
  const disk = new Disk();
  const files = (await readListed(invocation, disk)).filter(({ folder, name }) => !folder.hasSubfolder(name));
  const isGitFile = findGitFiles(files, invocation.operands.length === 0);
  const visible = files.filter((entry) => !entry.name.startsWith('.') && !isGitFile(entry));
  joinSidecars(selection.matching(visible));
  const entries = await selection.choose(visible);
  // An unfinished run is reported first, as the prefixes that it wrote would look ambiguous.
  refuseIfUnfinished({ folders: () => entries.map(({ folder }) => folder.path), stages: [] });

  const candidates = withoutPrefixes(entries, shape, options);
  const moves = options.strip
    ? candidates.map(({ entry, base }) => new Move(entry, { ...entry, name: base }))
    : drawPrefixes(candidates, shape, options);
  if (!options.strip && !options['dry-run'] && !options['no-journal'] && moves.length > 0) rememberShape(shape);
  const details = options.strip ? {} : { prefix: { length: shape.length, separator: shape.separator } };
  await moveFiles(invocation, moves, disk, { attach: () => ({ details }) });
}

async function readListed(invocation: Invocation<Options>, disk: Disk): Promise<Entry[]> {
  const list = await readList(invocation, { use: 'moves' });
  const { paths } = list;
  if (!invocation.options.recursive && paths.length > 0 && paths.every(leadsToFolder))
    throw pathError(paths[0]!, 'is a folder, and folders are left alone; -R (--recursive) takes the files beneath it');
  return list.distinctEntries(disk);
}

function withoutPrefixes(entries: readonly Entry[], shape: Shape, { add, replace, strip }: Options): Candidate[] {
  const written = add ? undefined : writtenPrefixLengths(entries);
  const problems = new Problems();
  const candidates = entries.map((entry) => {
    const known = written?.get(entry);
    const guessed = add || known !== undefined ? 0 : shape.apparentPrefixLength(entry.name);
    if (guessed > 0 && !replace) {
      const hint = strip
        ? 'Add --replace to take off such a start too, or leave the file out with --exclude.'
        : 'Use --replace to replace such a start, or --add to keep it and put a prefix before it.';
      problems.add(pathOf(entry), 'looks prefixed, but the journal does not show that nprefix-random wrote that', hint);
    }
    return { entry, base: entry.name.slice(known ?? guessed), isGuess: guessed > 0 };
  });
  problems.throwIfAny();
  return candidates;
}
