import type { GeneralTrack, MediaInfo, Track } from 'mediainfo.js';
import { causeOf, NpathsError } from '@npaths/core/internal/paths';
import type { Moment } from '@npaths/kit/template';
import type { MediaFile } from './media-file.js';
import { parseDate, type RecordedDate } from './parse-date.js';
import { cleanText, type CameraTags } from './tags.js';

const CHUNK_BYTES = 64 * 1024;
// A clock that was never set gives zero, counted from one of these years.
const EPOCHS = [1601, 1904, 1970, 2001].map((year) => Date.UTC(year, 0));

let analyzer: Promise<MediaInfo> | undefined;
let lastAnalysis: Promise<unknown> = Promise.resolve();

export async function readVideo(file: MediaFile): Promise<CameraTags> {
  // An analyzer takes one file at a time, and a second would cost more to start than it saves.
  const analysis = lastAnalysis.then(() => analyze(file));
  lastAnalysis = analysis.catch(() => undefined);
  const tracks = await analysis;
  const general = tracks.find((track) => track['@type'] === 'General');
  const picture = tracks.find((track) => track['@type'] === 'Video');
  const date = general && dateOf(general);
  if (date === undefined && tracks.length < 2 && general?.extra?.IsTruncated === 'Yes')
    throw new Error('the file is cut short');
  return {
    date,
    make: cleanText(general?.Encoded_Hardware_CompanyName),
    model: cleanText(general?.Encoded_Hardware_Name),
    width: picture?.Width,
    height: picture?.Height,
  };
}

/** MediaInfo gives up on some AVI files whose index is missing, though the date is in their header. */
export async function readAvi(file: MediaFile): Promise<CameraTags> {
  try {
    return await readVideo(file);
  } catch (error) {
    const date = parseDate(/IDIT.\0{3}([ -~]+)/s.exec(file.head.toString('latin1'))?.[1]);
    if (date === undefined) throw error;
    return { date };
  }
}

async function analyze(file: MediaFile): Promise<readonly Track[]> {
  const mediaInfo = await (analyzer ??= startAnalyzer());
  try {
    const { media } = await mediaInfo.analyzeData(file.size, (length, start) => file.read(start, length));
    return media?.track ?? [];
  } catch {
    // WebAssembly that has aborted cannot be used again.
    analyzer = undefined;
    throw new Error('MediaInfo cannot read it');
  }
}

async function startAnalyzer(): Promise<MediaInfo> {
  try {
    const { mediaInfoFactory } = await import('mediainfo.js');
    return await mediaInfoFactory({ format: 'object', chunkSize: CHUNK_BYTES });
  } catch (error) {
    throw new NpathsError(`the reader of videos, mediainfo.js, cannot be started: ${causeOf(error)}`);
  }
}

function dateOf(general: GeneralTrack): Moment | undefined {
  const [recorded, encoded, mastered] = [general.Recorded_Date, general.Encoded_Date, general.Mastered_Date].map(
    realDate,
  );
  // An offset of zero is a camera's own only if there is a camera: shops write a film's release date here, in UTC.
  const hasOwnOffset =
    recorded?.offset === 0 ? general.Encoded_Hardware_Name !== undefined : recorded?.offset !== undefined;
  if (hasOwnOffset) return recorded;
  const date = encoded ?? mastered ?? recorded;
  return date?.offset === 0 ? { instant: date.clock } : date;
}

function realDate(text: string | undefined): RecordedDate | undefined {
  const date = parseDate(text);
  return date && !EPOCHS.includes(date.clock) ? date : undefined;
}
