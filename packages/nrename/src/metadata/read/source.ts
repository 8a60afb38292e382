import { causeOf, errorCode, NpathsError, pathOf, shown, withPath } from '@npaths/core/internal';
import { unitOf } from '@npaths/kit/companions';
import { factsOf, fileSystemOfEntries, UnreadableValueError, type Entry } from '@npaths/kit/template';
import { withMediaFile, type MediaFile } from './media-file.js';

/** Reads the tags of some files, and gives each one's tags, or its error, to `keep`. */
export type BatchReader<Tags> = (
  entries: readonly Entry[],
  keep: (entry: Entry, result: Tags | Error) => void,
) => Promise<void>;

/** One kind of tags. Each file is read once, and a pair takes a tag from its first member that has it. */
export class TagSource<Tags extends object> {
  constructor(
    private readonly fact: string,
    private readonly read: BatchReader<Tags>,
  ) {}

  /** Reads the members of each pair until one has `field`, or all of them if no field is given. */
  async load(entries: readonly Entry[], field?: keyof Tags): Promise<void> {
    const unread = (entry: Entry): readonly Entry[] => {
      const members = unitOf(entry).filter((member) => this.resultOf(member) === undefined);
      if (field === undefined) return members;
      return this.find(entry, field) === undefined ? members.slice(0, 1) : [];
    };
    for (let batch = entries.flatMap(unread); batch.length > 0; batch = entries.flatMap(unread))
      await this.loadEach([...new Set(batch)]);
  }

  /** Reads these files, whatever the others of their pairs have. */
  loadEach(entries: readonly Entry[]): Promise<void> {
    return this.read(entries, (entry, result) => factsOf(entry).set(this.fact, result));
  }

  /** The tags of this file alone, if it has been read without an error. */
  tagsOf(entry: Entry): Tags | undefined {
    const result = this.resultOf(entry);
    return result instanceof Error ? undefined : result;
  }

  /** Errors are thrown only now, so that a run reports all its bad files at once. */
  valueOf<Field extends keyof Tags>(entry: Entry, field: Field): Tags[Field] | undefined {
    const value = this.find(entry, field);
    if (value !== undefined) return value;
    const errors = unitOf(entry)
      .map((member) => this.resultOf(member))
      .filter((result) => result instanceof Error);
    if (errors.length > 0) throw errors.find((error) => !(error instanceof UnreadableValueError)) ?? errors[0]!;
    return undefined;
  }

  /** Like `valueOf`, but it passes over errors. */
  find<Field extends keyof Tags>(entry: Entry, field: Field): Tags[Field] | undefined {
    for (const member of unitOf(entry)) {
      const value = this.tagsOf(member)?.[field];
      if (value !== undefined) return value;
    }
    return undefined;
  }

  private resultOf(entry: Entry): Tags | Error | undefined {
    return entry.facts?.get(this.fact) as Tags | Error | undefined;
  }
}

/** Runs `read` on each file, on a slow volume many at a time. */
export function eachFile<Tags>(read: (file: MediaFile) => Promise<Tags>): BatchReader<Partial<Tags>> {
  return async (entries, keep) => {
    const fileSystem = fileSystemOfEntries(entries);
    await fileSystem.forEach(entries, async (entry) => {
      const path = pathOf(entry);
      const parse = (file: MediaFile): Promise<Tags> =>
        read(file).catch((error: unknown) => {
          // A library that cannot be loaded says nothing about the file, and must not make {a?b} fall back.
          const isOurFault = error instanceof NpathsError || errorCode(error)?.includes('MODULE_NOT_FOUND');
          throw isOurFault ? error : damageOf(entry, causeOf(error));
        });
      keep(
        entry,
        (await withMediaFile(fileSystem, path, parse).catch((error: unknown) => withPath(path, error))) ?? {},
      );
    });
  };
}

export function damageOf(entry: Entry, cause: string): UnreadableValueError {
  return new UnreadableValueError(`${shown(pathOf(entry))}: its metadata is damaged or cannot be read (${cause})`);
}
