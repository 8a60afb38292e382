import { lstatSync } from 'node:fs';
import type { Path } from '../../paths/bytes.js';
import { tryOr } from '../../paths/errors.js';
import { isAbsolute } from '../../paths/name.js';
import { display } from '../../paths/quote.js';
import { pathRules } from '../../paths/rules.js';

const EXTENSIONS = ['.com', '.exe', '.bat', '.cmd'];

/** Windows would look in the working folder first, where any of the user's files could pass for the program. */
export function findProgram(name: string): string | undefined {
  const { win32 } = process.getBuiltinModule('node:path');
  const onPath = (process.env.PATH ?? '').replaceAll('"', '').split(';');
  const folders = /[\\/:]/.test(name) ? ['.'] : onPath.filter((folder) => isAbsolute(pathRules.withSlashes(folder)));
  const extensions = EXTENSIONS.includes(win32.extname(name).toLowerCase()) ? [''] : EXTENSIONS;
  return folders
    .flatMap((folder) => extensions.map((extension) => win32.resolve(folder, name + extension)))
    .find(isFile);
}

/** A batch file is run by cmd.exe, which reads each argument again wherever the file uses it. No quoting is safe there. */
export function whyUnsafe(program: string, args: readonly string[]): string | undefined {
  const word = /\.(?:bat|cmd)$/i.test(program) ? args.find((arg) => /["%!^&|<>\r\n]/.test(arg)) : undefined;
  return word && `is a batch file, so cmd.exe could read ${display(word)} as a command; use an .exe`;
}

/** There is no shell to read the command. Double quotes keep a word together, and a program's whole path needs none. */
export function commandFor(command: string, file: Path): string[] {
  const words = findProgram(command) ? [command] : (command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [command]);
  return [...words.map((word) => word.replace(/^'(.*)'$|"/g, '$1')), pathRules.toNative(file)];
}

/** The aliases of Store apps are links that cannot be followed. */
function isFile(path: string): boolean {
  const isFolder = tryOr(() => lstatSync(path).isDirectory(), true);
  return !isFolder;
}
