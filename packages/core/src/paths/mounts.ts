import { readFileSync } from 'node:fs';
import { fromBytes, type Path } from './bytes.js';

export interface Mount {
  readonly device: string;
  /** Whether all its folders treat case alike. ext4 and others can be told to ignore it in single folders. */
  readonly hasOneCaseRule: boolean;
}

/** Linux's table of mounts. It tells some facts about a folder without a system call. */
export class Mounts {
  private readonly byPoint = new Map<Path, Mount>();
  private readonly countByDevice = new Map<string, number>();

  constructor(table: string = readTable()) {
    for (const line of table.split('\n').filter(Boolean)) {
      const [, , device = '', , point = ''] = line.split(' ');
      const hasOneCaseRule = / - (?:xfs|btrfs|tmpfs) (?!.*casefold)/.test(line);
      // A later line is mounted on top of an earlier one.
      this.byPoint.set(unescapePoint(point), { device, hasOneCaseRule });
      this.countByDevice.set(device, (this.countByDevice.get(device) ?? 0) + 1);
    }
  }

  /** The mount that holds this real path, unless the path is a mount point or its filesystem is mounted twice. */
  onlyMountAround(path: Path): Mount | undefined {
    if (this.byPoint.has(path)) return undefined;
    for (let above = path; above !== '/';) {
      above = above.slice(0, above.lastIndexOf('/')) || '/';
      const mount = this.byPoint.get(above);
      if (mount) return this.countByDevice.get(mount.device) === 1 ? mount : undefined;
    }
    return undefined;
  }
}

function readTable(): string {
  try {
    return fromBytes(readFileSync('/proc/self/mountinfo'));
  } catch {
    return '';
  }
}

/** White space and backslashes are written in octal. */
function unescapePoint(point: Path): Path {
  return point.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
}
