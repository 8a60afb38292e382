import { boxesIn, listBoxes } from '../read/boxes.js';
import type { MediaFile } from '../read/media-file.js';
import { firstPossible, parseDate } from '../values/dates.js';
import type { CameraTags } from '../values/tags.js';
import { readXmp } from './photo.js';
import { readVideo } from './video.js';

const XMP_BOX = 'be7acfcb97a942e89c71999491e3afac';
const SONY_BOX = '55534d5421d24fcebb88695cfac9c740';
// The start of a record in that box: its length and the number of the tag. A language and a type come before the value.
const SONY_ZONE = Buffer.from('000c0000000b', 'hex');
const SONY_ZONE_VALUE = 10;
const MOVIE_EPOCH = Date.UTC(1904, 0);
const DAY_MINUTES = 24 * 60;
const MAX_BOX_BYTES = 4 * 1024 * 1024;

/** MP4 and MOV. This adds what MediaInfo passes over: XMP, the date among the user data, and the camera's offset. */
export async function readMp4(file: MediaFile): Promise<CameraTags> {
  const top = await listBoxes(file);
  const movie = await boxesIn(file, top, 'moov');
  const boxes = [...movie, ...(await boxesIn(file, movie, 'udta')), ...top];
  const contentOf = async (...types: string[]): Promise<Buffer | undefined> => {
    const box = boxes.find(({ type }) => types.includes(type));
    return box && file.read(box.start, Math.min(box.end - box.start, MAX_BOX_BYTES));
  };
  const packet = await contentOf(XMP_BOX, 'XMP_');
  const xmp = packet?.includes('<x:xmpmeta') ? await readXmp(packet) : {};
  const own = firstPossible([parseDate((await contentOf('date', 'IDIT'))?.toString('latin1'))]);
  const tags = await readVideo(file, {
    offset: sonyOffset(await contentOf(SONY_BOX)),
    hasCaptureDate: (await contentOf('meta'))?.includes('creationdate'),
  });
  return {
    ...tags,
    date: tags.date ?? xmp.date ?? own.date,
    falseDate: tags.falseDate ?? xmp.falseDate ?? own.falseDate,
    make: tags.make ?? xmp.make,
    model: tags.model ?? xmp.model,
  };
}

/** The time in the header of the movie, and nothing else. */
export async function readMovieHeader(file: MediaFile): Promise<CameraTags> {
  const header = (await boxesIn(file, await listBoxes(file), 'moov')).find(({ type }) => type === 'mvhd');
  const bytes = header && (await file.read(header.start, 8));
  // A later version has wider fields, and is rare.
  return bytes?.[0] === 0 ? { encodingDate: { instant: MOVIE_EPOCH + bytes.readUInt32BE(4) * 1000 } } : {};
}

function sonyOffset(records: Buffer = Buffer.alloc(0)): number | undefined {
  const at = records.indexOf(SONY_ZONE);
  if (at === -1 || at + SONY_ZONE_VALUE + 2 > records.length) return undefined;
  const minutes = records.readInt16BE(at + SONY_ZONE_VALUE);
  return Math.abs(minutes) < DAY_MINUTES ? minutes : undefined;
}
