import {
  display,
  extensionStart,
  leadsToFolder,
  PathFilter,
  pathOf,
  plural,
  type Path,
} from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import type { Entry, Note } from '@npaths/kit/template';
import { kindOf, Pairs } from '../pairs/index.js';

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

/** For a run that would give such files the names of photos. */
export function noteClutter(entries: readonly Entry[], note: Note): void {
  const found = findClutter(entries);
  if (found.size === 0) return;
  const options = Array.from(new Set(found.values()), (glob) => `--exclude ${display(glob)}`).join(' ');
  const files = plural(found.size, 'file');
  note(
    `the list has ${files} of thumbnails, databases or recycle bins; to leave out, add --skip-clutter or ${options}`,
  );
}

/** `--skip-clutter`. A file of an unknown kind is kept, as it may be a photo in a rare format. */
export function withoutClutter(entries: Entry[], note: Note): Entry[] {
  const found = findClutter(entries);
  const pairs = new Pairs();
  pairs.find(entries.filter((entry) => !found.has(entry)));
  const isMedia = ({ name }: Entry): boolean =>
    !NOT_MEDIA.test(name) && (kindOf(name) !== 'sidecar' || /\.wav$/i.test(name));
  for (const family of pairs.families())
    if (!family.some(isMedia)) for (const entry of family) found.set(entry, `*${extensionOf(entry)}`);
  if (found.size === 0) return entries;
  const kinds = Array.from(
    groupBy([...found.values()], (glob) => glob),
    ([glob, all]) => `${display(glob)} (${all.length})`,
  );
  const more = kinds.length > SHOWN_KINDS ? ', ...' : '';
  note(`left out ${plural(found.size, 'file')} as clutter: ${kinds.slice(0, SHOWN_KINDS).join(', ')}${more}`);
  return entries.filter((entry) => !found.has(entry));
}

/** Each file that is clutter, with a glob that excludes it. */
function findClutter(entries: readonly Entry[]): Map<Entry, string> {
  const globs = [...new Set(entries.map(({ dir }) => dir))].flatMap(miscFolderOf);
  const filters = [...new Set(globs), ...CLUTTER].map((glob) => ({
    glob,
    filter: new PathFilter({ exclude: [glob] }),
  }));
  const any = new PathFilter({ exclude: filters.map(({ glob }) => glob) });
  const found = new Map<Entry, string>();
  for (const entry of entries.filter((one) => any.excludes(pathOf(one))))
    found.set(entry, filters.find(({ filter }) => filter.excludes(pathOf(entry)))!.glob);
  return found;
}

/** The standard for cards reserves MISC beside DCIM. Elsewhere it is a name like any other. */
function miscFolderOf(dir: Path): Path[] {
  const card = /^(.*?(?:^|\/))MISC\//s.exec(dir)?.[1];
  return card !== undefined && leadsToFolder(`${card}DCIM`) ? [`${card || './'}MISC`] : [];
}

function extensionOf({ name }: Entry): string {
  return name.slice(extensionStart(name));
}
