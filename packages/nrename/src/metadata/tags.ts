import type { Moment } from '@npaths/kit/template';

/** What `{exif.*}` is filled from. */
export interface CameraTags {
  /** When it was taken. */
  readonly date?: Moment;
  /** When it was last edited, which stands in if no file of a pair has `date`. */
  readonly editDate?: Moment;
  readonly make?: string;
  readonly model?: string;
  readonly lens?: string;
  readonly iso?: number;
  readonly width?: number;
  readonly height?: number;
}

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

/** Cameras and taggers pad their fields with spaces or NULs. An empty field is no value. */
export function cleanText(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  const text = value.toWellFormed().replace(/[\0-\x1f\x7f]+/g, ' ');
  return text.trim() || undefined;
}
