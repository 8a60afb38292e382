import { inspect } from 'node:util';
import { causeOf, isBug, NpathsError } from '../paths/errors.js';

/** The message for the error that ended a command. A bug is called one, also when a rollback has wrapped it. */
export function describeFailure(error: unknown): string {
  let origin = error;
  while (origin instanceof NpathsError && origin.cause !== undefined) origin = origin.cause;
  const lines = [isBug(error) ? `unexpected ${String(error)}` : causeOf(error)];
  const showsStack = Boolean(process.env.NPATHS_DEBUG);
  if (isBug(origin)) {
    const how = showsStack ? 'with the stack below' : 'with the stack that NPATHS_DEBUG=1 prints';
    lines.push(`  This is a bug in npaths. Please report it, ${how}.`);
  }
  if (showsStack) lines.push(inspect(error, { depth: 5 }));
  return lines.join('\n');
}
