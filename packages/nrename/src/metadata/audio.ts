import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { forSystem, pathOf } from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/core/internal/template';
import { startsWith } from './paged-view.js';
import { cleanText } from './text.js';
import type { Tags } from './variables.js';

const AUDIO_START = /^(?:ID3|fLaC|OggS)/;
const NOT_AUDIO = new Set(['CouldNotDetermineFileTypeError', 'UnsupportedFileTypeError']);

/** Gives no tags for a file that is not audio, and throws for audio that is damaged. */
export async function readAudioTags(entry: Entry): Promise<Tags> {
  const { parseFile } = await import('music-metadata');
  const fd = openSync(forSystem(pathOf(entry)), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(fd);
    if (!stats.isFile() || stats.size === 0) return {};
    // The library takes only UTF-8 paths. This one also makes it go by the content, as extensions are often wrong.
    const { common, format } = await parseFile(`/dev/fd/${fd}`, { skipCovers: true, duration: false });
    const tags = {
      artist: cleanText(common.artist),
      album: cleanText(common.album),
      title: cleanText(common.title),
      track: common.track.no ?? undefined,
      disc: common.disk.no ?? undefined,
      year: common.year,
      genre: cleanText(common.genre?.[0]),
    };
    if (format.sampleRate === undefined && !format.hasVideo && !Object.values(tags).some(Boolean))
      throw new Error('no audio was found in it');
    return tags;
  } catch (error) {
    if (error instanceof Error && NOT_AUDIO.has(error.name) && !startsWith(fd, AUDIO_START)) return {};
    throw error;
  } finally {
    closeSync(fd);
  }
}
