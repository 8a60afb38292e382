import { causeOf, errorCode, NpathsError, pathError, pathOf, withPath } from '@npaths/core/internal/paths';
import {
  dateVariable,
  textVariable,
  type Definition,
  type Entry,
  type VariableRow,
} from '@npaths/core/internal/template';
import type { Pairs } from '../pairs.js';
import { readAudioTags } from './audio.js';
import { readPhotoTags } from './photo.js';

export type Tags = Readonly<Record<string, string | number | Date | undefined>>;

const KINDS = [
  { prefix: 'exif', read: readPhotoTags, fields: ['date', 'make', 'model', 'lens', 'iso', 'width', 'height'] },
  { prefix: 'tag', read: readAudioTags, fields: ['artist', 'album', 'title', 'track', 'disc', 'year', 'genre'] },
];

/** `{exif.*}` and `{tag.*}`. A pair takes each from its first member that has it. */
export function metadataVariables(pairs: Pairs): VariableRow[] {
  const variables = new Map<string, Definition>();
  for (const { prefix, read, fields } of KINDS) {
    // An error waits here until the value is asked for, so that all bad files are reported at once.
    const known = (entry: Entry): Tags | NpathsError | undefined =>
      entry.facts?.get(prefix) as Tags | NpathsError | undefined;
    for (const field of fields) {
      const valueOf = (entry: Entry): Tags[string] => {
        const found = pairs.familyOf(entry).map(known);
        const value = found
          .map((tags) => (tags instanceof NpathsError ? undefined : tags?.[field]))
          .find((one) => one !== undefined);
        const failure = found.find((tags) => tags instanceof NpathsError);
        if (value === undefined && failure) throw failure;
        return value;
      };
      const load = async (entry: Entry): Promise<void> => {
        for (const member of pairs.familyOf(entry)) {
          const tags = known(member) ?? (await readOrFail(member, read));
          (member.facts ??= new Map()).set(prefix, tags);
          if (!(tags instanceof NpathsError) && tags[field] !== undefined) return;
        }
      };
      const define =
        field === 'date'
          ? dateVariable(({ entry }) => {
              const date = valueOf(entry) as Date | undefined;
              return date && { clock: date.getTime() };
            })
          : textVariable(({ entry }) => valueOf(entry)?.toString());
      variables.set(`${prefix}.${field}`, (format, scope) => ({
        ...define(format, scope),
        load: async (entries) => {
          for (const entry of entries) await load(entry);
        },
      }));
    }
  }
  return [
    { usage: '{exif.date} {tag.title}', describe: 'Photo and audio metadata', find: (name) => variables.get(name) },
  ];
}

async function readOrFail(entry: Entry, read: (entry: Entry) => Promise<Tags>): Promise<Tags | NpathsError> {
  try {
    return entry.folder.hasSubfolder(entry.name) ? {} : await read(entry);
  } catch (error) {
    if (errorCode(error) !== undefined) return withPath(pathOf(entry), error);
    return pathError(pathOf(entry), `its metadata is damaged or cannot be read (${causeOf(error)})`);
  }
}
