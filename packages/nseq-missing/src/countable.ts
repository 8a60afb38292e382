import { countableLength as lengthBeforeExtension } from '@npaths/core/internal/numbers';
import type { Path } from '@npaths/core/internal/paths';

const ARCHIVE_VOLUME = /.\.[rz]\d{2,}$/is;

/** Where the part of a name that may hold its counter ends. zip and rar count their volumes in the extension: `.z01`. */
export function countableLength(name: Path): number {
  return ARCHIVE_VOLUME.test(name) ? name.length : lengthBeforeExtension(name);
}
