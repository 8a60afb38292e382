import { readFileSync } from 'node:fs';
import { fromBytes, type Path } from './bytes.js';

/** Linux's table of mounts. It can show without a system call that a folder is on its parent's mount, and on no other. */
export class Mounts {
  private readonly deviceByPoint = new Map<Path, string>();
  private readonly countByDevice = new Map<string, number>();

  constructor(table: string = readTable()) {
    for (const line of table.split('\n').filter(Boolean)) {
      const [, , device = '', , point = ''] = line.split(' ');
      // A later line is mounted on top of an earlier one.
      this.deviceByPoint.set(unescapePoint(point), device);
      this.countByDevice.set(device, (this.countByDevice.get(device) ?? 0) + 1);
    }
  }

  /** Whether the folder at this real path is no mount point, on a filesystem that is mounted once. */
  isInsideOnlyMount(path: Path): boolean {
    if (this.deviceByPoint.has(path)) return false;
    for (let above = path; above !== '/';) {
      above = above.slice(0, above.lastIndexOf('/')) || '/';
      const device = this.deviceByPoint.get(above);
      if (device !== undefined) return this.countByDevice.get(device) === 1;
    }
    return false;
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
