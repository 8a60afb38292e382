import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly private?: boolean;
  readonly license?: string;
  readonly bin?: Record<string, string>;
  readonly man?: string | string[];
  readonly files?: string[];
  readonly exports?: Record<string, Record<string, string>>;
  readonly dependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
}

export const ROOT = join(import.meta.dirname, '..');

/** The names of the folders in packages/. */
export const PACKAGES = readdirSync(join(ROOT, 'packages'))
  .filter((name) => existsSync(join(ROOT, 'packages', name, 'package.json')))
  .sort();

/** The others are only bundled into the commands. */
export const PUBLISHED = PACKAGES.filter((name) => readManifest(join(ROOT, 'packages', name)).private !== true);

/** The packages that have a `bin`. A command and its folder share one name. */
export const COMMANDS = PACKAGES.filter((name) => readManifest(join(ROOT, 'packages', name)).bin !== undefined);

/** Reads the package.json in a folder. */
export function readManifest(folder: string = '.'): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
}
