import type { IAudioMetadata } from 'music-metadata';
import type { MediaFile } from '../read/media-file.js';
import { cleanText, type AudioTags } from '../values/tags.js';

const AUDIO_START = /^(?:ID3|fLaC|OggS)/;
const NOT_AUDIO = new Set(['CouldNotDetermineFileTypeError', 'UnsupportedFileTypeError']);
const FRAME_HEADER_BYTES = 10;

/** Gives no tags for a file that is not audio, and throws for audio that is damaged. */
export async function readAudioTags(file: MediaFile): Promise<AudioTags> {
  const metadata = await parse(file);
  if (metadata === undefined) return {};
  const { common, format } = metadata;
  const tags = {
    artist: cleanText(withSlashes(common.artist, ['TPE1', 'TP1'], metadata, file)),
    albumartist: cleanText(withSlashes(common.albumartist, ['TPE2', 'TP2'], metadata, file)),
    album: cleanText(common.album),
    title: cleanText(common.title),
    track: common.track.no ?? undefined,
    disc: common.disk.no ?? undefined,
    year: common.year ?? vorbisYear(metadata),
    genre: cleanText(common.genre?.[0]),
  };
  // For a WMA the library gives no sample rate.
  const hasSound = format.sampleRate !== undefined || Boolean(format.container?.startsWith('ASF') && format.duration);
  if (!hasSound && !format.hasVideo && !Object.values(tags).some(Boolean)) throw new Error('no audio was found in it');
  return tags;
}

/** With no `type`, the library goes by the content, as extensions are often wrong. */
async function parse(file: MediaFile, type: string = ''): Promise<IAudioMetadata | undefined> {
  const { parseBlob } = await import('music-metadata');
  // The library opens only UTF-8 paths. Of a Blob it needs no more than this.
  const slice = (start: number, end: number): unknown => ({ arrayBuffer: () => file.read(start, end - start) });
  try {
    return await parseBlob({ size: file.size, type, slice } as Blob, { skipCovers: true, duration: false });
  } catch (error) {
    // The library cannot detect the type of a file in which one ID3 tag follows another.
    if (type === '' && file.startsWith(/^ID3/)) return parse(file, 'audio/mpeg');
    if (error instanceof Error && NOT_AUDIO.has(error.name) && !file.startsWith(AUDIO_START)) return undefined;
    throw error;
  }
}

/** The standard field is DATE, but many taggers write YEAR. */
function vorbisYear({ native }: IAudioMetadata): number | undefined {
  return Number.parseInt(String(native.vorbis?.find(({ id }) => id === 'YEAR')?.value), 10) || undefined;
}

/** Before version 2.4, ID3 parts artists with slashes, so the library cuts AC/DC in two. This puts it back. */
function withSlashes(
  artist: string | undefined,
  ids: string[],
  { native }: IAudioMetadata,
  file: MediaFile,
): string | undefined {
  const frames = native['ID3v2.3'] ?? native['ID3v2.2'] ?? [];
  const pieces = frames.filter(({ id }) => ids.includes(id)).map(({ value }) => String(value));
  if (artist === undefined || pieces.length < 2 || !pieces.includes(artist)) return artist;
  // Only the frame itself shows whether the slashes had spaces round them.
  const text = frameText(file.head, ids[0]!);
  return text?.startsWith(pieces[0]!) ? text : [...new Set(pieces)].join('/');
}

function frameText(bytes: Buffer, id: string): string | undefined {
  const at = bytes.indexOf(`${id}\0\0`);
  if (at === -1 || at + FRAME_HEADER_BYTES > bytes.length) return undefined;
  const start = at + FRAME_HEADER_BYTES;
  const end = start + bytes.readUInt32BE(at + 4);
  if (end > bytes.length) return undefined;
  const text =
    bytes[start] === 0 ? bytes.toString('latin1', start + 1, end) : bytes.toString('utf16le', start + 3, end);
  return text.replace(/\0+$/, '').replace(/\0\ufeff?/g, '/');
}
