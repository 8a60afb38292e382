import type { Path } from '@npaths/core/internal';

const SUBTITLE = /\.(?:srt|ass|ssa|vtt|sub|idx|sup|smi|sbv|ttml|lrc)$/i;
const EDITS = /\.(?:xmp|aae|pp3|dop|on1)$/i;
// These are sidecars beside a photo or a video, and ordinary files elsewhere.
const NOTES = /\.(?:json|xml|txt|nfo|wav|thm|lrv|lrf)$/i;
const PICTURE = /\.(?:jpe?g|png|gif|bmp|webp|avif|hei[cf]|hif|tiff?|jxl|psd)$/i;
const RAW = /\.(?:raw|cr[23w]|dng|nef|nrw|orf|raf|rw2|rwl|arw|sr[2fw]|pef|x3f|mrw|3fr|iiq|gpr)$/i;
const OF_VIDEO = /\.(?:xml|nfo|thm|lrv|lrf)$/i;
const VIDEO = /\.(?:mov|mp4|m4v|3gp|avi|mkv|webm|wmv|mts|m2ts|mxf)$/i;
// Such as en, eng, pt-BR and zh-Hans, or a word for the kind of subtitle.
const SUBTITLE_TAG = /^(?:[a-z]{2,3}(?:[-_][a-z0-9]{2,4}){0,2}|forced|default|foreign)$/i;
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** In the order in which the files of a pair are asked for metadata. A `picture` is also a song, or anything unknown. */
export const KINDS = ['picture', 'video', 'sidecar'] as const;

let languageNames: Set<string | undefined> | undefined;

export function kindOf(name: Path): (typeof KINDS)[number] {
  if (EDITS.test(name) || NOTES.test(name) || isSubtitle(name)) return 'sidecar';
  return VIDEO.test(name) ? 'video' : 'picture';
}

export function isSidecar({ name }: { readonly name: Path }): boolean {
  return kindOf(name) === 'sidecar';
}

export function isPhotoOrVideo(name: Path): boolean {
  return PICTURE.test(name) || RAW.test(name) || VIDEO.test(name);
}

/** Whether it is a sidecar beside any file, and not only beside a photo or a video. */
export function isAlwaysSidecar(name: Path): boolean {
  return EDITS.test(name) || isSubtitle(name);
}

export function isRaw(name: Path): boolean {
  return RAW.test(name);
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
