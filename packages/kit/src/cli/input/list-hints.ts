import { shown, statIfExists, type Path } from '@npaths/core/internal/paths';
import { tryTo } from '@npaths/core/internal/system';
import { allOptions } from '../arguments/command.js';
import { exampleLine } from '../arguments/example-line.js';
import type { Invocation } from '../process/invocation.js';

const SAMPLE_COUNT = 5;
const QUOTE = 0x22;
const LONG_LISTING = /^ *(?:\d+ +)*[-dlbcps](?:[-r][-w][-xsStT]){3}[.+@]? +\d+ /;

/** Advice for operands that the shell did not expand. */
export function hintForOperands(operands: readonly Path[]): string | undefined {
  const glob = sampleOf(operands.filter((operand) => /[*?]/.test(operand))).find(isMissing);
  if (glob === undefined) return undefined;
  return `${shown(glob)} looks like a glob that was quoted, or that matched nothing.\n  Leave it unquoted for the shell to expand, or use -R . --match REGEX.`;
}

/** Advice for lines that another program wrote for people. Call it before any file is moved. */
export function hintForLines(lines: readonly Path[]): string | undefined {
  const first = sampleOf(lines);
  if (lines.length === 1 && /\r./s.test(lines[0]!))
    return "The list is one path. If its lines end in CR alone, pipe it through tr '\\r' '\\n'.";
  if (first.some((line) => LONG_LISTING.test(line) && isMissing(line)))
    return 'The list looks like the output of ls -l. Pipe plain ls, or find -print0.';
  if (first.some((line) => /\x1b\[[\d;]*m/.test(line) && isMissing(line)))
    return 'The list has colour codes in it. Make it with --color=never.';
  const quoted = lines.find((line) => line.charCodeAt(0) === QUOTE && /^".*\\.*"$/.test(line));
  if (quoted !== undefined && isMissing(quoted))
    return `${shown(quoted)} looks like a name that git has quoted.\n  Give git -z, as in git ls-files -z.`;
  return undefined;
}

/** Advice for a command that was given content on stdin. */
export function hintForData({ command, args, options }: Invocation): string {
  const hasRest = [...allOptions(command)].some(([name, { kind }]) => kind === 'rest' && name in options);
  const corrected = exampleLine(command.name, hasRest ? ['-', ...args] : [...args, '-']);
  return `stdin is read as a list of paths. For the data itself, give - as the path${corrected}`;
}

/** Enough paths to judge a list by. */
export function sampleOf(paths: readonly Path[]): Path[] {
  return paths.slice(0, SAMPLE_COUNT);
}

/** Whether none of the paths exists, as when a file's content is taken for a list. */
export function namesNothing(paths: readonly Path[]): boolean {
  return paths.length > 0 && paths.every(isMissing);
}

export function isMissing(path: Path): boolean {
  let exists = false;
  tryTo(() => (exists = statIfExists(path) !== undefined));
  return !exists;
}
