import type { Path } from '../bytes.js';
import type { PathRules } from './path-rules.js';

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
