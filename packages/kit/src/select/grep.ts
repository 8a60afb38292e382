import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import {
  CR,
  encodingNamed,
  FileBlocks,
  LF,
  MAX_RECORD_BYTES,
  NotTextError,
  openText,
  unitAt,
  unitBytes,
  withBlocks,
  type Text,
} from '@npaths/content';
import { detached, forSystem, NpathsError, pathOf, plural, Problems } from '@npaths/core/internal';
import type { Captures, Entry, Note } from '../template/context.js';
import { factsOf } from '../template/facts.js';

const LINE_END = /\r\n?|\n/;

/** `--grep`. The groups of each file's first matching line are kept with it. Folders, pipes and devices have no lines. */
export async function keepMatchingFiles(
  entries: readonly Entry[],
  regex: RegExp,
  fact: string,
  codePage: string | undefined,
  note: Note,
): Promise<Entry[]> {
  if (codePage !== undefined) encodingNamed(codePage);
  const problems = new Problems();
  const notText: NpathsError[] = [];
  const passOver = (error: unknown): undefined => {
    if (!(error instanceof NotTextError)) throw error;
    notText.push(error);
  };
  let hasText = false;
  const kept: Entry[] = [];
  for (const entry of entries) {
    const path = pathOf(entry);
    try {
      if (!statSync(forSystem(path)).isFile()) continue;
      const blocks = FileBlocks.open(path);
      const text = await openText(blocks, path, 'grep REGEX', codePage).catch(passOver);
      if (text === undefined) continue;
      hasText = true;
      const match = await withBlocks(text, () => firstMatch(text, regex, codePage));
      if (match) factsOf(entry).set(fact, capturesOf(match));
      if (match) kept.push(entry);
      if (dependsOnCodePage(text, regex, match))
        problems.add(path, 'is not UTF-8, so --grep would misread its accents', 'Name its code page with --encoding.');
    } catch (error) {
      problems.addError(path, error);
    }
  }
  problems.throwIfAny();
  if (notText[0] && !hasText) throw notText[0];
  if (notText[0])
    note(`--grep left out ${plural(notText.length, 'file')} that it cannot read as text\n  ${notText[0].message}`);
  return kept;
}

async function firstMatch(text: Text, regex: RegExp, codePage?: string): Promise<RegExpExecArray | undefined> {
  // The start of a line whose end has not been read yet.
  let pieces: Buffer[] = [];
  let heldBytes = 0;
  let followsCr = false;
  const searchLines = (decoded: string): RegExpExecArray | undefined => {
    const lines = decoded.slice(followsCr && decoded.startsWith('\n') ? 1 : 0).split(LINE_END);
    if (lines.at(-1) === '') lines.pop();
    const line = lines.find((one) => regex.test(one));
    return line === undefined ? undefined : regex.exec(line)!;
  };
  const search = (bytes: Buffer): RegExpExecArray | undefined => {
    // Keeping each byte that is not UTF-8 takes many times as long as replacing it, and only a match needs them.
    const isBinary = text.encoding === 'bytes' && codePage === undefined && !isUtf8(bytes);
    return isBinary && !searchLines(bytes.toString()) ? undefined : searchLines(text.decode(bytes));
  };
  for (let block = await text.read(); block; block = await text.read()) {
    const end = afterLastLineEnd(block, text);
    if (end > 0) {
      const match = search(Buffer.concat([...pieces, block.subarray(0, end)]));
      if (match) return match;
      [pieces, heldBytes] = [[], 0];
      followsCr = unitAt(block, end - unitBytes(text.encoding), text.encoding) === CR;
    }
    pieces.push(Buffer.from(block.subarray(end)));
    heldBytes += block.length - end;
    if (heldBytes > MAX_RECORD_BYTES)
      throw new Error(
        `has a line of over ${MAX_RECORD_BYTES / 2 ** 20} MiB, the limit of --grep; --exclude leaves a file out`,
      );
  }
  return search(Buffer.concat(pieces));
}

function afterLastLineEnd(block: Buffer, { encoding }: Text): number {
  const width = unitBytes(encoding);
  for (let end = block.length - (block.length % width); end > 0; end -= width) {
    const unit = unitAt(block, end - width, encoding);
    if (unit === LF || unit === CR) return end;
  }
  return 0;
}

/** Copies, as a match keeps the whole block in memory that it was found in. */
function capturesOf(match: RegExpExecArray): Captures {
  const copy = (value: string | undefined): string | undefined => value && detached(value);
  const named = Object.entries(match.groups ?? {}).map(([name, value]) => [name, copy(value)] as const);
  return Object.assign(match.map(copy), { groups: Object.fromEntries(named) });
}

/** Whether bytes that are not UTF-8 got into a group, or may have hidden an accent of the regex. */
function dependsOnCodePage({ sample, decode }: Text, regex: RegExp, match: RegExpExecArray | undefined): boolean {
  if (match) return match.slice(1).some((group) => group?.isWellFormed() === false);
  // The sample may end within a character, and a NUL shows a file that is not text at all.
  return /[^\0-\x7f]/.test(regex.source) && !sample.includes(0) && !decode(sample).slice(0, -3).isWellFormed();
}
