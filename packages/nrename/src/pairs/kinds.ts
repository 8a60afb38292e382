import type { Path } from '@npaths/core/internal/paths';

const SUBTITLE = /\.(?:srt|ass|ssa|vtt|sub|idx|sup|smi|sbv|ttml|lrc)$/i;
const SIDECAR = /\.(?:xmp|aae|json|xml|txt|nfo|pp3|dop|on1|wav|lrv|lrf)$/i;
const OF_VIDEO = /\.(?:xml|nfo|thm|lrv|lrf)$/i;
const VIDEO = /\.(?:mov|mp4|m4v|3gp|avi|mkv|webm|wmv|mts|m2ts|mxf)$/i;
// Such as en, eng, pt-BR and zh-Hans, or a word for the kind of subtitle.
const SUBTITLE_TAG = /^(?:[a-z]{2,3}(?:[-_][a-z0-9]{2,4}){0,2}|forced|default|foreign)$/i;
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** In the order in which the files of a pair are asked for metadata. A `picture` is also a song, or anything unknown. */
export const KINDS = ['picture', 'video', 'sidecar'] as const;

let languageNames: Set<string | undefined> | undefined;

export function kindOf(name: Path): (typeof KINDS)[number] {
  if (SIDECAR.test(name) || isSubtitle(name)) return 'sidecar';
  return VIDEO.test(name) ? 'video' : 'picture';
}

/** Whether a sidecar of this kind is about a video, where a picture has the same stem. */
export function isOfVideo(name: Path): boolean {
  return OF_VIDEO.test(name) || isSubtitle(name);
}

export function isSubtitle(name: Path): boolean {
  return SUBTITLE.test(name);
}

/** Whether a part of a subtitle's name, between two dots, gives its language or kind. */
export function isSubtitleTag(part: string): boolean {
  return SUBTITLE_TAG.test(part) || (languageNames ??= listLanguages()).has(part.toLowerCase());
}

function listLanguages(): Set<string | undefined> {
  const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return new Set(LETTERS.flatMap((first) => LETTERS.map((second) => names.of(first + second)?.toLowerCase())));
}
