import { countableLength as lengthBeforeExtension } from '@npaths/core/numbers/digits.js';
import type { Path } from '@npaths/core/paths/bytes.js';

const ARCHIVE_VOLUME = /.\.[rz]\d{2,}$/is;

/** Where the part of a name that may hold its counter ends. zip and rar count their volumes in the extension: `.z01`. */
export function countableLength(name: Path): number {
  return ARCHIVE_VOLUME.test(name) ? name.length : lengthBeforeExtension(name);
}
