import type { Path } from '../bytes.js';
import type { PathRules } from './path-rules.js';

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
