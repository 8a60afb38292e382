import { existsSync } from 'node:fs';
import { inspect } from 'node:util';
import { causeOf, isBug, missingCause, NpathsError, shown } from '@npaths/core/internal/paths';

const CHECKED_PROBLEMS = 20;

/** The message for the error that ended a command. A bug is called one, also when a rollback has wrapped it. */
export function describeFailure(error: unknown, hint?: string): string {
  let origin = error;
  while (origin instanceof NpathsError && origin.cause !== undefined) origin = origin.cause;
  const lines = [isBug(error) ? `unexpected ${String(error)}` : causeOf(error)];
  for (const advice of [hintForMissingPath(error), hint]) if (advice !== undefined) lines.push(`  ${advice}`);
  const showsStack = Boolean(process.env.NPATHS_DEBUG);
  if (isBug(origin)) lines.push(...askForReport(showsStack));
  if (showsStack) lines.push(inspect(error, { depth: 5 }));
  return lines.join('\n');
}

function askForReport(showsStack: boolean): string[] {
  return [
    '  This is a bug in npaths. Please report it, and include:',
    '  - the command line, this whole message, and what --version prints',
    `  - that this is Node ${process.version} on ${process.platform} ${process.arch}, and the kind of disk or share`,
    `  - the stack ${showsStack ? 'below' : 'that NPATHS_DEBUG=1 prints'}`,
  ];
}

/** A missing path may differ from a real one in a way that cannot be seen. */
function hintForMissingPath(error: unknown): string | undefined {
  if (!(error instanceof NpathsError)) return undefined;
  for (const { path, message } of error.problems.slice(0, CHECKED_PROBLEMS)) {
    if (message !== missingCause(path)) continue;
    if (path.trim() !== path && existsSync(path.trim()))
      return `${shown(path.trim())} exists, but white space or a CR round a path counts as part of it.`;
    const form = ['NFC', 'NFD'].find((name) => path.normalize(name) !== path && existsSync(path.normalize(name)));
    if (form) return `A name that looks the same as ${shown(path)} exists, with its accents in Unicode's form ${form}.`;
  }
  return undefined;
}
