import {
  compileExclusions,
  display,
  extensionStart,
  getOrAdd,
  groupBy,
  leadsToFolder,
  once,
  pathOf,
  plural,
  type Path,
} from '@npaths/core/internal';
import { findMembers, kindOf } from '@npaths/kit/companions';
import type { Entry, Note } from '@npaths/kit/template';

/** What cameras, servers and desktops keep for themselves, as globs for `--exclude`. */
const CLUTTER = Object.values({
  Synology: ['@eaDir', '#recycle', '#snapshot'],
  QNAP: ['@Recycle', '.@__thumb', '@Recently-Snapshot'],
  Windows: ['$RECYCLE.BIN', '$Recycle.Bin', 'RECYCLER', 'System Volume Information', 'Thumbs.db', 'desktop.ini'],
  macOS: ['.DS_Store', '._*', '.Trashes', '.Spotlight-V100', '.fseventsd', '__MACOSX'],
  'Linux and Android': ['.Trash-*', '.trashed-*', '.thumbnails'],
  Sony: ['AVF_INFO', 'AVF_ESCP', 'THMBNL', '**/M4ROOT/SUB', 'MEDIAPRO.XML', 'STATUS.BIN', 'DATABASE.BIN', '*.IND'],
  AVCHD: ['*.BDM', '*.CPI', '*.MPL', 'AVCHDTN'],
  Canon: ['CANONMSC', 'EOSMISC', '*.CTG'],
  Nikon: ['NIKON001.DSC', 'NC_FLLST.DAT'],
  GoPro: ['Get_started_with_GoPro.url', 'leinfo.sav', 'mdb*.{db,bk}'],
}).flat();

// Without a photo or a video beside them, these are of no use in a library. A lone WAV is a recording.
const NOT_MEDIA = /\.(?:thm|scr|bin|dat|db|bk|ind|ini|log|sav|url|html)$/i;
const SHOWN_KINDS = 12;

/** Leaves out what is known by name, and with `withLoneSidecars` those too. A file of an unknown kind may be a photo in a rare format. */
export function withoutClutter(entries: Entry[], withLoneSidecars: boolean, note: Note): Entry[] {
  const found = findClutter(entries);
  // A list that holds only clutter was made on purpose, and is kept.
  if (!withLoneSidecars && found.size === entries.length) return entries;
  const members = findMembers(withLoneSidecars ? entries.filter((entry) => !found.has(entry)) : []);
  const isMedia = ({ name }: Entry): boolean =>
    !NOT_MEDIA.test(name) && (kindOf(name) !== 'sidecar' || /\.wav$/i.test(name));
  for (const unit of new Set(Array.from(members.values(), (member) => member.unit)))
    if (!unit.some(isMedia)) for (const entry of unit) found.set(entry, `*${extensionOf(entry)}`);
  if (found.size === 0) return entries;
  const kinds = Array.from(
    groupBy([...found.values()], (glob) => glob),
    ([glob, all]) => `${display(glob)} (${all.length})`,
  );
  const more = kinds.length > SHOWN_KINDS ? ', ...' : '';
  note(`left out ${plural(found.size, 'file')} as clutter: ${kinds.slice(0, SHOWN_KINDS).join(', ')}${more}`);
  return entries.filter((entry) => !found.has(entry));
}

/** Each file that is clutter, with the glob that it matches. */
function findClutter(entries: readonly Entry[]): Map<Entry, string> {
  const any = compileExclusions(CLUTTER);
  const each = once(() => CLUTTER.map((glob) => compileExclusions([glob])));
  const inMisc = new Map<Path, boolean>();
  const found = new Map<Entry, string>();
  for (const entry of entries) {
    if (getOrAdd(inMisc, entry.dir, () => isInMiscOfCard(entry.dir))) found.set(entry, 'MISC');
    else if (any(pathOf(entry))) found.set(entry, CLUTTER[each().findIndex((matches) => matches(pathOf(entry)))]!);
  }
  return found;
}

/** The standard for cards reserves MISC beside DCIM. Elsewhere it is a name like any other. */
function isInMiscOfCard(dir: Path): boolean {
  const card = /^(.*?(?:^|\/))MISC\//s.exec(dir)?.[1];
  return card !== undefined && leadsToFolder(`${card}DCIM`);
}

function extensionOf({ name }: Entry): string {
  return name.slice(extensionStart(name));
}
