import type { Place } from './disk.js';
import type { Folder } from './folder.js';

/** `working` is one of our hidden files or is inside one, which an undo or a resume may remove. */
export type NotKept = 'working' | 'trash';

/** Gives the reason why a file does not count as a copy that is kept, or nothing if it does count. */
export type KeptCopyTest = (place: Place) => NotKept | undefined;

const WORKING_PREFIX = '.npaths-';
// Of freedesktop.org, macOS, Windows, Synology, QNAP and Samba. Android renames a deleted file where it is, and so do
// NFS and FUSE while it is open.
const TRASH_NAME =
  /^(?:\.Trash(?:-.+|es)?|\$RECYCLE\.BIN|RECYCLER|[#@.]recycle|\.trashed-.+|\.(?:nfs|fuse_hidden)[\da-f]{16,})$/is;

/** A trash folder counts like any other if the user named it, or a folder inside it. Our hidden files never count. */
export function createKeptCopyTest(named: readonly Folder[]): KeptCopyTest {
  const namedAndAbove = new Set(named.flatMap(withParents));
  const ofFolders = new Map<Folder, NotKept | undefined>();
  const testFolder = (folder: Folder): NotKept | undefined => {
    const folders = withParents(folder);
    if (folders.some(({ name }) => name.startsWith(WORKING_PREFIX))) return 'working';
    return folders.map(asTrash).some((trash) => trash && !namedAndAbove.has(trash)) ? 'trash' : undefined;
  };
  return ({ folder, name }) => {
    if (name.startsWith(WORKING_PREFIX)) return 'working';
    if (!ofFolders.has(folder)) ofFolders.set(folder, testFolder(folder));
    return ofFolders.get(folder) ?? (TRASH_NAME.test(name) ? 'trash' : undefined);
  };
}

/** The folder itself, and all those above it. */
export function withParents(folder: Folder): Folder[] {
  const folders: Folder[] = [];
  for (let next: Folder | undefined = folder; next !== undefined; next = next.parent) folders.push(next);
  return folders;
}

/** Many folders are called Trash, so the one in a home folder is known by its `files`. */
function asTrash(folder: Folder): Folder | undefined {
  if (TRASH_NAME.test(folder.name)) return folder;
  return folder.name === 'files' && folder.parent?.name === 'Trash' ? folder.parent : undefined;
}
