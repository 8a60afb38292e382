import type { GeneralTrack, MediaInfo, Track } from 'mediainfo.js';
import { causeOf, NpathsError } from '@npaths/core/internal';
import { MINUTE_MS } from '@npaths/kit/numbers';
import type { Moment } from '@npaths/kit/template';
import type { MediaFile } from '../read/media-file.js';
import { FIRST_DIGITAL, firstPossible, parseDate, parseZone } from '../values/dates.js';
import { cleanText, type CameraTags } from '../values/tags.js';

const CHUNK_BYTES = 64 * 1024;
const MATROSKA_ZERO = Date.UTC(2001, 0);

/** What is known of a video's dates, and MediaInfo does not tell. */
interface DateHints {
  /** The camera's offset from UTC, in minutes. */
  readonly offset?: number;
  /** Whether its recorded date comes from Apple's key for the date of capture. */
  readonly hasCaptureDate?: boolean;
}

let analyzer: Promise<MediaInfo> | undefined;
let lastAnalysis: Promise<unknown> = Promise.resolve();

export async function readVideo(file: MediaFile, hints: DateHints = {}): Promise<CameraTags> {
  // An analyzer takes one file at a time, and a second would cost more to start than it saves.
  const analysis = lastAnalysis.then(() => analyze(file));
  lastAnalysis = analysis.catch(() => undefined);
  const tracks = await analysis;
  const general = tracks.find((track) => track['@type'] === 'General');
  const picture = tracks.find((track) => track['@type'] === 'Video');
  const dates = general ? datesOf(general, hints) : {};
  if (!Object.values(dates).some(Boolean) && tracks.length < 2 && general?.extra?.IsTruncated === 'Yes')
    throw new Error('the file is cut short');
  return {
    ...dates,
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
    return firstPossible([date]);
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

function datesOf(general: GeneralTrack, hints: DateHints): CameraTags {
  const [recorded, mastered, encoded] = [general.Recorded_Date, general.Mastered_Date, general.Encoded_Date].map(
    (text) => parseDate(text),
  );
  // Shops write a film's release date where cameras write the date of capture, and they write it in UTC.
  const isRelease = recorded?.offset === 0 && !hints.hasCaptureDate && general.Encoded_Hardware_Name === undefined;
  const taken = firstPossible([mastered, isRelease ? undefined : recorded]);
  const written = firstPossible(
    [encoded?.clock === MATROSKA_ZERO ? undefined : encoded, isRelease ? recorded : undefined],
    FIRST_DIGITAL,
  );
  const offset = hints.offset ?? parseZone(cleanText(general.extra?.com_samsung_android_utc_offset));
  return {
    date: taken.date,
    encodingDate: written.date?.offset === 0 ? fromUtc(written.date.clock, offset) : written.date,
    falseDate: taken.falseDate ?? (taken.date ? undefined : written.falseDate),
  };
}

function fromUtc(instant: number, offset: number | undefined): Moment {
  return offset === undefined ? { instant } : { clock: instant + offset * MINUTE_MS, offset };
}
