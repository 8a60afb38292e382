// How each system writes paths, and which names it allows.
import type { Path } from './bytes.js';

/**
 * How a system writes paths, and which names it allows. None of it touches the disk.
 *
 * Inside the program only `/` ends a folder's name, and an absolute path starts with a root that ends in one: `/`, or
 * on Windows also `C:/` and `//server/share/`. A path gets that form where it enters, from `fromNative`.
 */
export interface PathRules {
  /** A path from the user or from the system, in the program's form. */
  readonly fromNative: (path: string) => Path;
  /** The form to print, or to give to another program. */
  readonly toNative: (path: Path) => string;
  /** For a piece of a path, such as the text of a template: changes only the separators. */
  readonly withSlashes: (text: string) => string;
  /** Empty for a path that starts in the working directory. */
  readonly rootOf: (path: Path) => Path;
  /** The path whose components the system looks up, one after the other, when it is given this one. */
  readonly asLookedUp: (path: Path) => Path;
  /** Equal for two names that no folder holds side by side, whether or not it ignores case. */
  readonly normalize: (name: Path) => Path;
  /** Why the system would refuse or alter a new name. It reads on from "the name". */
  readonly whyForbidden: (name: Path) => string | undefined;
  /**
   * Replaces by `_` what the system forbids in a path that values were filled into. `typed` has a NUL for each value.
   * If the typed text is at fault, nothing is changed, so that the user is told.
   */
  readonly mendValues: (path: Path, typed: Path) => Path;
  /** The one that the system's own programs print. */
  readonly separator: '/' | '\\';
  readonly maxPathBytes: number;
}

const unchanged = (path: Path): Path => path;

/** A name is any bytes but `/` and NUL. */
export const linuxPaths: PathRules = {
  fromNative: unchanged,
  toNative: unchanged,
  withSlashes: unchanged,
  rootOf: (path) => (path.startsWith('/') ? '/' : ''),
  asLookedUp: unchanged,
  normalize: unchanged,
  whyForbidden: () => undefined,
  mendValues: unchanged,
  separator: '/',
  maxPathBytes: 4095,
};

const RAW_BYTE = /[\udc80-\udcff]/gu;

export const macosPaths: PathRules = {
  ...linuxPaths,
  // Composed and decomposed accents are one name, even on case-sensitive APFS.
  normalize: (name) => name.normalize(),
  whyForbidden: (name) => (name.isWellFormed() ? undefined : 'is not UTF-8, which macOS requires'),
  mendValues: (path, typed) => (typed.isWellFormed() ? path.replace(RAW_BYTE, '_') : path),
  // PATH_MAX is 1,024 with the closing NUL.
  maxPathBytes: 1023,
};

const ROOT = /^(?:[a-z]:\/?|\/\/[^/]+\/[^/]+\/?|\/)/i;
// `\\?\` before a drive or a share only lifts the limit of 260 characters, and Node adds it again.
const LONG_PATH_PREFIX = /^\/\/[?.]\/(?:(?=[a-z]:)|(UNC\/))/i;
const GOES_UP = /(?:^|\/)\.\.(?:\/|$)/;
const FORBIDDEN = /[<>:"|?*\\\0-\x1f\udc80-\udcff]/gu;
const DROPPED_END = /[. ]$/;

/** The start of a name that Windows takes for a device, whatever extension follows. */
export const DEVICE_NAME = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[1-9¹²³])(?= *(?:\.|$))/i;

/** `resolve` makes a path absolute as Windows does, which keeps a working directory for each drive. */
export function windowsPaths(resolve: (path: string) => string): PathRules {
  const fromNative = (native: string): Path => {
    const path = withSlashes(native).replace(LONG_PATH_PREFIX, (_, share?: string) => (share ? '//' : ''));
    const root = rootOf(path);
    if (root === '' || root.endsWith('/')) return path;
    // It is a bare `//server/share`, or a drive without a slash, as in `C:notes.txt`.
    const start = root.endsWith(':') ? withSlashes(resolve(root)) : root;
    return (start.endsWith('/') ? start : `${start}/`) + path.slice(root.length);
  };
  return {
    fromNative,
    toNative: (path) => path.replaceAll('/', '\\'),
    withSlashes,
    rootOf,
    // Windows takes `..` off the text of a path before it follows any link.
    asLookedUp: (path) => fromNative(GOES_UP.test(withSlashes(path)) ? resolve(path) : path),
    normalize: (name) => name,
    whyForbidden,
    mendValues,
    separator: '\\',
    // 32,767 UTF-16 units, less room for the name that the system gives the drive.
    maxPathBytes: 32_000,
  };
}

function withSlashes(text: string): string {
  return text.replaceAll('\\', '/');
}

function rootOf(path: Path): Path {
  return ROOT.exec(path)?.[0] ?? '';
}

/** Node can make some of these names, but Explorer and most programs could then neither open nor delete them. */
function whyForbidden(name: Path): string | undefined {
  const character = name.match(FORBIDDEN)?.[0];
  if (character !== undefined) {
    if (!character.isWellFormed()) return 'is not UTF-8, which Windows requires';
    return `holds ${character < ' ' ? 'a control character' : character}, which Windows forbids`;
  }
  if (DROPPED_END.test(name)) return `ends in a ${name.endsWith('.') ? 'dot' : 'space'}, which Windows drops`;
  const device = DEVICE_NAME.exec(name)?.[0];
  return device && `starts with ${device}, which Windows takes for a device`;
}

function mendValues(path: Path, typed: Path): Path {
  const start = rootOf(typed).length;
  const isMendable = (name: Path): boolean => name !== '.' && name !== '..' && whyForbidden(name) !== undefined;
  if (typed.slice(start).replaceAll('\0', '_').split('/').some(isMendable)) return path;
  const mend = (name: Path): Path => name.replace(FORBIDDEN, '_').replace(DROPPED_END, '_').replace(DEVICE_NAME, '$&_');
  const names = path.slice(start).split('/');
  return path.slice(0, start) + names.map((name) => (isMendable(name) ? mend(name) : name)).join('/');
}

/** Those of the system that this runs on. */
export const pathRules: PathRules = rulesOf(process.platform);

function rulesOf(platform: NodeJS.Platform): PathRules {
  if (platform === 'win32') return windowsPaths((path) => process.getBuiltinModule('node:path').win32.resolve(path));
  return platform === 'darwin' ? macosPaths : linuxPaths;
}
