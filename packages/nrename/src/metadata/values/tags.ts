import type { Moment } from '@npaths/kit/template';

/** What `{exif.*}` is filled from. */
export interface CameraTags {
  /** When it was taken. */
  readonly date?: Moment;
  /** When a video was written, which stands in if no file of a pair has `date`. */
  readonly encodingDate?: Moment;
  /** When it was last edited, which stands in if none has either. */
  readonly editDate?: Moment;
  /** A date that was passed over, as it cannot be true. */
  readonly falseDate?: Moment;
  readonly make?: string;
  readonly model?: string;
  readonly lens?: string;
  readonly iso?: number;
  readonly width?: number;
  readonly height?: number;
}

export type DateField = 'date' | 'encodingDate' | 'editDate' | 'falseDate';

/** What `{tag.*}` is filled from. */
export interface AudioTags {
  readonly artist?: string;
  readonly albumartist?: string;
  readonly album?: string;
  readonly title?: string;
  readonly track?: number;
  readonly disc?: number;
  readonly year?: number;
  readonly genre?: string;
}

/** Cameras and taggers pad their fields with spaces or NULs, and leave byte order marks. An empty field is no value. */
export function cleanText(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  const text = value
    .toWellFormed()
    .replaceAll('\ufeff', '')
    .replace(/[\0-\x1f\x7f]+/g, ' ');
  return text.trim() || undefined;
}
