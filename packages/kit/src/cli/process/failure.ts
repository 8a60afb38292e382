import { inspect } from 'node:util';
import { causeOf, isBug, NpathsError } from '@npaths/core/internal/paths';

/** The message for the error that ended a command. A bug is called one, also when a rollback has wrapped it. */
export function describeFailure(error: unknown, hint?: string): string {
  let origin = error;
  while (origin instanceof NpathsError && origin.cause !== undefined) origin = origin.cause;
  const lines = [isBug(error) ? `unexpected ${String(error)}` : causeOf(error)];
  if (hint !== undefined) lines.push(`  ${hint}`);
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
