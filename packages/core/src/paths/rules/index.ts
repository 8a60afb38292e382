// How each system writes paths, and which names it allows.
import { linuxPaths } from './linux.js';
import { macosPaths } from './macos.js';
import type { PathRules } from './path-rules.js';
import { windowsPaths } from './windows.js';

/** Those of the system that this runs on. */
export const pathRules: PathRules = rulesOf(process.platform);

function rulesOf(platform: NodeJS.Platform): PathRules {
  if (platform === 'win32') return windowsPaths((path) => process.getBuiltinModule('node:path').win32.resolve(path));
  return platform === 'darwin' ? macosPaths : linuxPaths;
}
