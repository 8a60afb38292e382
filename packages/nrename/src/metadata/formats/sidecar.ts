import type { MediaFile } from '../read/media-file.js';
import { firstPossible, isPossible, parseDate } from '../values/dates.js';
import type { CameraTags } from '../values/tags.js';
import { readXmp } from './photo.js';

const MAX_XMP_BYTES = 16 * 1024 * 1024;
const TAKEOUT_TIME = /"photoTakenTime"\s*:\s*\{[^{}]*"timestamp"\s*:\s*"?(-?\d+)/;
const SONY_TIME = /<CreationDate value="([^"]+)"/;

export async function readXmpSidecar(file: MediaFile): Promise<CameraTags> {
  return readXmp(await file.read(0, MAX_XMP_BYTES));
}

/** The JSON that Google Takeout puts beside each photo. Any other JSON has no tags. */
export function readTakeout({ head }: MediaFile): CameraTags {
  const seconds = TAKEOUT_TIME.exec(head.toString('latin1'))?.[1];
  if (seconds === undefined) return {};
  const moment = { instant: Number(seconds) * 1000 };
  return isPossible(moment.instant) ? { date: moment } : { falseDate: moment };
}

/** The XML beside a Sony clip. */
export function readSonyXml({ head }: MediaFile): CameraTags {
  return firstPossible([parseDate(SONY_TIME.exec(head.toString('latin1'))?.[1])]);
}
