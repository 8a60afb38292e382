import { display, isMissing, NpathsError } from '@npaths/core/internal/paths';
import { platform } from '@npaths/core/internal/system';

/** The command line with its bytes intact. Node replaces those that are not UTF-8, but Linux keeps the original. */
export function rawArguments(): string[] {
  const args = process.argv.slice(2);
  if (!platform.hasPosixShell) refuseSingleQuotes(args);
  const mangled = args.find((arg) => arg.includes('\ufffd'));
  if (mangled === undefined) return args;
  const original = platform.originalArguments().slice(-args.length);
  if (original.length === args.length) return original;
  throw new NpathsError(`${display(mangled)}: this system cannot pass a name that is not UTF-8; pipe the list instead`);
}

/** cmd.exe passes single quotes on, and splits what is between them at each space. A file may be named like that. */
function refuseSingleQuotes(args: readonly string[]): void {
  for (const [first, arg] of args.entries()) {
    if (!/^(?:--[\w-]+=|-[a-z])?'./is.test(arg) || !isMissing(arg)) continue;
    const last = args.findIndex((later, index) => index >= first && later.endsWith("'"));
    if (last === -1) continue;
    const typed = args.slice(first, last + 1).join(' ');
    throw new NpathsError(`cmd.exe does not take single quotes off; write ${typed.replace(/'(.*)'/s, '"$1"')}`);
  }
}
