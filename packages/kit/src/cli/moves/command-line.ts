import { display, withCommas } from '@npaths/core/internal/paths';
import type { Invocation } from '../process/invocation.js';

const MAX_LENGTH = 200;
const MAX_WHOLE_RUN = 5;
// The first may be a rule.
const SHOWN_OF_RUN = 2;

/** The command as the history shows it. A long run of operands is most often an expanded glob, and is cut short. */
export function commandLine({ command, args, operands }: Invocation): string {
  let line = command.name;
  let nextOperand = 0;
  for (let at = 0; at < args.length;) {
    let run = 0;
    while (at + run < args.length && args[at + run] === operands[nextOperand + run]) run++;
    const isCut = run > MAX_WHOLE_RUN;
    const words = args.slice(at, at + (isCut ? SHOWN_OF_RUN : run || 1)).map(display);
    if (isCut) words.push(`[and ${withCommas(run - SHOWN_OF_RUN)} more]`);
    for (const word of words) {
      if (line.length + word.length > MAX_LENGTH) return `${line} ...`;
      line += ` ${word}`;
    }
    nextOperand += run;
    at += run || 1;
  }
  return line;
}
