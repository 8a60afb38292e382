import { digestFile, randomText, withOpenFile, withoutTrailingSlash } from '@npaths/core/internal';
import type { Definition, Scope, Variable, VariableRow } from './context.js';
import { dateVariable, fileDateVariable, nameDateOf } from './dates.js';
import { statsOf, stemLength } from './facts.js';
import { fieldVariable, groupVariable, parentVariable, stemOf, subfolderOf } from './name-parts.js';
import { parseWidth, textVariable } from './padding.js';
import { fromContent, prefetchStats } from './prefetch.js';

const DEFAULT_RANDOM_LENGTH = 4;
const FROM_STATS = { load: prefetchStats };
const LINES = fromContent('lines', async (path) => (await import('./line-counts.js')).countLinesOf(path));

/** The variables of all commands. Templates, help, the man page and suggestions all read this table. */
export const VARIABLES: readonly VariableRow[] = [
  {
    usage: '{1} {2} {NAME}',
    describe: 'A group of the regex, by number or name',
    find: groupVariable,
  },
  {
    usage: '{name} {stem} {ext}',
    describe: 'For photos/a.jpg: a.jpg, a and .jpg',
    synonyms: { name: 'file filename basename base f', stem: 'basename base title root', ext: 'extension suffix type' },
    find: named({
      name: textVariable(({ name }) => name),
      stem: textVariable(stemOf),
      ext: textVariable(({ entry, name }) => name.slice(stemLength(entry, name))),
    }),
  },
  {
    usage: '{path} {dir}',
    describe: 'The whole path, and the path of its folder',
    synonyms: { path: 'fullpath filepath fullname', dir: 'folder directory dirname' },
    find: named({
      path: textVariable(({ entry, name }) => entry.dir + name, { kind: 'path' }),
      dir: textVariable(({ entry }) => withoutTrailingSlash(entry.dir) || '.', { kind: 'path' }),
    }),
  },
  {
    usage: '{subdir}',
    describe: 'Its folder below the operand in which -R found it',
    synonyms: { subdir: 'subfolder subpath reldir relpath relative' },
    needs: 'isRecursive',
    option: '-R (--recursive) and a folder to search; for a list of files, use {dir}',
    find: named({ subdir: textVariable(({ entry }) => subfolderOf(entry), { kind: 'path' }) }),
  },
  {
    usage: '{parent} {parent2}',
    describe: 'The name of its folder, of the one above, and so on',
    synonyms: { parent: 'folder directory dirname foldername p', parent2: 'grandparent 2p' },
    find: parentVariable,
  },
  {
    usage: '{f1} {f-1} {f2..}',
    describe: 'Fields of the stem: the first, the last, all from the second',
    synonyms: { f1: 'field prefix word part' },
    find: fieldVariable,
  },
  {
    usage: '{n} {n:03} {total}',
    describe: 'The counter, the same as 001, and how many there are',
    synonyms: { n: 'i index num number counter count seq sequence inc nr id part # %d %03d', total: 'count' },
    needs: 'hasCounter',
    find: named({ n: textVariable(({ n }) => String(n)), total: textVariable(({ total }) => String(total)) }),
  },
  {
    usage: '{batch} {batch:02}',
    describe: 'The number or name of its batch, with --batch',
    synonyms: { batch: 'chunk bucket split share' },
    needs: 'hasBatch',
    option: '--batch',
    find: named({
      batch: textVariable(({ entry }) => entry.batch, { absence: 'has no {batch} before it is dealt out' }),
    }),
  },
  {
    usage: '{key}',
    describe: 'The key of the group or part',
    synonyms: { key: 'group value column' },
    needs: 'hasKey',
    find: named({ key: textVariable(({ key }) => key, { kind: 'key' }) }),
  },
  {
    usage: '{size} {lines}',
    describe: 'How many bytes, and how many lines',
    synonyms: { size: 'bytes length filesize', lines: 'rows linecount length' },
    find: named({
      size: textVariable(({ entry }) => String(statsOf(entry).size), FROM_STATS),
      lines: textVariable(LINES.read, LINES),
    }),
  },
  {
    usage: '{hash} {md5} {sha1}',
    describe: 'A digest of the content; {hash:8} is 8 digits of SHA-256',
    synonyms: { hash: 'sha sha256 checksum digest sum crc crc32 content' },
    find: named({ hash: digestVariable('sha256'), md5: digestVariable('md5'), sha1: digestVariable('sha1') }),
  },
  {
    usage: '{now} {now:%Y%m%d}',
    describe: "Today; every date takes strftime's codes",
    synonyms: { now: 'date time today datetime timestamp year month day' },
    find: named({ now: (format, scope) => dateVariable(() => ({ instant: scope.now.getTime() }))(format, scope) }),
  },
  {
    usage: '{mtime} {atime} {btime}',
    describe: 'When the file was modified, read and created',
    synonyms: {
      mtime: 'date time datetime timestamp year month day modified mdate ctime changed',
      atime: 'accessed',
      btime: 'created creation birth birthtime ctime',
    },
    find: named({
      mtime: fileDateVariable(({ entry }) => ({ instant: statsOf(entry).mtime }), FROM_STATS),
      atime: fileDateVariable(({ entry }) => ({ instant: statsOf(entry).atime }), FROM_STATS),
      btime: fileDateVariable(({ entry }) => (statsOf(entry).btime ? { instant: statsOf(entry).btime } : undefined), {
        ...FROM_STATS,
        absence: 'its filesystem keeps no {btime}',
      }),
    }),
  },
  {
    usage: '{namedate}',
    describe: 'The date and time in the name, as in IMG_20240501_100000',
    synonyms: { namedate: 'date filedate filenamedate' },
    find: named({ namedate: nameDateVariable }),
  },
  {
    usage: '{age}',
    describe: "Seconds since it was modified, as in --where '{age}>30d'",
    synonyms: { age: 'days old older newer' },
    find: named({ age: ageVariable }),
  },
  {
    usage: '{rand} {rand:8}',
    describe: 'Random letters and digits, 4 by default',
    synonyms: { rand: 'random uuid guid id' },
    find: named({ rand: randomVariable }),
  },
];

function named(definitions: Record<string, Definition>): VariableRow['find'] {
  return (name) => (Object.hasOwn(definitions, name) ? definitions[name] : undefined);
}

function digestVariable(algorithm: string): Definition {
  const digest = fromContent(algorithm, (path, fileSystem) =>
    withOpenFile(fileSystem, { path }, (file) => digestFile(fileSystem, file, algorithm)),
  );
  return (format) => {
    const length = format === undefined ? undefined : parseWidth(format);
    return { ...digest, read: (context) => digest.read(context)!.slice(0, length) };
  };
}

function nameDateVariable(format: string | undefined, scope: Scope): Variable {
  const absence = 'has no date in its name for {namedate} (--date-format can give its layout)';
  return fileDateVariable(nameDateOf(scope), { absence })(format, scope);
}

function ageVariable(format: string | undefined, scope: Scope): Variable {
  const secondsSince = (time: number): string => String(Math.trunc((scope.now.getTime() - time) / 1000));
  return textVariable(({ entry }) => secondsSince(statsOf(entry).mtime), FROM_STATS)(format, scope);
}

function randomVariable(format: string | undefined, { random }: Scope): Variable {
  const length = format === undefined ? DEFAULT_RANDOM_LENGTH : parseWidth(format);
  return { read: () => randomText(length, random) };
}
