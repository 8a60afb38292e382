import { DEVICE_NAME, type Disk, type Located, type Path } from '@npaths/core/internal';

const FORBIDDEN = /[<>:"?*\\|\0-\x1f\x7f-\x9f]/g;

/** Makes the name legal on Windows, and the folders that are still to be made for it. */
export function sanitizePlace({ dir, name, folder }: Located, disk: Disk): Located {
  const components = dir.split('/');
  for (let at = components.length - 1, above = folder; at >= 0 && above.state !== 'present'; at--) {
    if (components[at] === '' || components[at] === '.') continue;
    components[at] = sanitize(components[at]!) || '_';
    above = above.parent!;
  }
  return disk.locate({ dir: components.join('/'), name: sanitize(name) });
}

function sanitize(name: Path): Path {
  return name
    .replace(FORBIDDEN, '_')
    .replace(/[. ]+$/, '')
    .replace(DEVICE_NAME, '$&_');
}
