import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The built commands come first. */
export const PATH = [join(import.meta.dirname, '../../node_modules/.bin'), process.env.PATH].join(delimiter);

export function isInstalled(program: string): boolean {
  return PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));
}
