import { display, NpathsError } from '@npaths/core/internal/paths';
import { platform } from '@npaths/core/internal/system';

/** The command line with its bytes intact. Node replaces those that are not UTF-8, but Linux keeps the original. */
export function rawArguments(): string[] {
  const args = process.argv.slice(2);
  const mangled = args.find((arg) => arg.includes('\ufffd'));
  if (mangled === undefined) return args;
  const original = platform.originalArguments().slice(-args.length);
  if (original.length === args.length) return original;
  throw new NpathsError(`${display(mangled)}: this system cannot pass a name that is not UTF-8; pipe the list instead`);
}
