import { mkdtempSync, rmSync, statSync, symlinkSync } from 'node:fs';
import {
  asDir,
  forSystem,
  NpathsError,
  onPath,
  pathOf,
  startProgram,
  withPath,
  type Path,
} from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';
import { damageOf, type BatchReader } from './source.js';
import { cleanText } from '../values/tags.js';

/** Values by the tag's name in lower case, as ExifTool ignores case. */
export type ExiftoolTags = Partial<Record<string, string>>;

export const TAG_NAME = /^[A-Za-z][\w-]*$/;

// ExifTool reads a path from a line, answers in UTF-8, and may take it for a wildcard or a pipe. A path that would not
// survive that is given as a link. Windows, where few users may make links, forbids these characters in names.
const NEEDS_LINK = /[\0-\x1f*?|\ud800-\udfff\ufffe\uffff]/u;
const OPTIONS = ['-json', '-quiet', '-sep', ', ', '-api', 'largefilesupport=1', '-charset', 'filename=utf8', '-@', '-'];
const NO_TAGS = /^(?:Unknown file type|File is empty|Unsupported file type)/;

/** Asks one run of ExifTool for all of `tagNames`. */
export function exiftoolReader(tagNames: ReadonlySet<string>): BatchReader<ExiftoolTags> {
  return async (entries, keep) => {
    const links = new Links();
    try {
      const files = new Map<Entry, Path>();
      for (const entry of entries) {
        const path = asDir(entry.folder.path) + entry.name;
        try {
          // It would go into a folder, and wait on a pipe.
          if (statSync(forSystem(path)).isFile()) files.set(entry, NEEDS_LINK.test(path) ? links.add(path) : path);
          else keep(entry, {});
        } catch (error) {
          keep(entry, withPath(pathOf(entry), error));
        }
      }
      const answers = await runExiftool([...tagNames, 'Error', 'Warning'], [...files.values()]);
      for (const [entry, path] of files) keep(entry, resultOf(entry, answers.get(path)));
    } finally {
      links.remove();
    }
  };
}

function resultOf(entry: Entry, tags: ExiftoolTags | undefined): ExiftoolTags | Error {
  if (tags === undefined) return damageOf(entry, 'exiftool gave no answer for it');
  if (tags.error?.startsWith('Error opening')) return withPath(pathOf(entry), new Error('exiftool cannot open it'));
  if (tags.error !== undefined && !NO_TAGS.test(tags.error)) return damageOf(entry, `exiftool: ${tags.error}`);
  // ExifTool may have been given a link, so the tags that name the file are set here.
  return Object.assign(tags, { filename: entry.name, directory: entry.folder.path });
}

async function runExiftool(tagNames: string[], paths: Path[]): Promise<Map<Path, ExiftoolTags>> {
  if (paths.length === 0) return new Map();
  // With a group before it, a tag is never taken for an option such as -overwrite_original. Nor is an absolute path.
  const lines = [...tagNames.map((name) => `-All:${name}`), ...paths];
  const program = await startProgram(['exiftool', ...OPTIONS]);
  program.stdin.end(`${lines.join('\n')}\n`);
  const stdout = Buffer.concat(await program.stdout.toArray()).toString();
  const { failure, message } = await program.result;
  if (failure?.isUnrunnable)
    throw new NpathsError(
      `{exiftool.TAG} needs the program exiftool, which ${failure.cause}; install it from https://exiftool.org or with your package manager`,
    );
  try {
    // As a JSON number, a version such as 1.10 would lose its last digit.
    const answers = JSON.parse(stdout.replace(/^( +"[^"]+": )([-\d][^,\s]*)/gm, '$1"$2"')) as Record<string, unknown>[];
    return new Map(answers.map((answer) => [String(answer.SourceFile), toTags(answer)]));
  } catch {
    throw new NpathsError(
      `exiftool failed: ${cleanText(message) ?? `it ${failure?.cause ?? 'did not answer in JSON'}`}`,
    );
  }
}

function toTags(answer: Record<string, unknown>): ExiftoolTags {
  const tags = Object.create(null) as ExiftoolTags;
  for (const [name, value] of Object.entries(answer)) tags[name.toLowerCase()] = cleanText(String(value));
  return tags;
}

/** Links with plain names, in a temporary folder that is made when the first is needed. */
class Links {
  private folder: Path | undefined;
  private count = 0;

  add(target: Path): Path {
    const temporary = process.getBuiltinModule('node:path').resolve(process.getBuiltinModule('node:os').tmpdir());
    this.folder ??= onPath(temporary, () => mkdtempSync(`${temporary}/nrename-`));
    // ExifTool tells some formats apart by their extension.
    const link = `${this.folder}/${this.count++}${/\.\w{1,8}$/.exec(target)?.[0] ?? ''}`;
    symlinkSync(forSystem(target), link);
    return link;
  }

  remove(): void {
    if (this.folder !== undefined) rmSync(this.folder, { recursive: true, force: true });
  }
}
