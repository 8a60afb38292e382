import { linuxPaths } from './linux.js';
import type { PathRules } from './path-rules.js';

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
