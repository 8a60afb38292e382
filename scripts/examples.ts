import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './workspaces.js';

export interface Example {
  /** The last heading before it. */
  readonly title: string;
  /** Shell code, one entry for each prompt. */
  readonly steps: readonly string[];
  /** What the steps print, stdout and stderr together. */
  readonly output: string;
}

/** The `console` blocks of a Markdown file. `$ ` starts a step, `> ` continues it, and every other line is output. */
export function examplesIn(page: string): Example[] {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const step = /^\$ .*\n(?:> .*\n)*/gm;
  return [...text.matchAll(/^```console\n(.*?)^```/gms)].map(({ 1: block = '', index }) => ({
    title: headingsIn(text.slice(0, index)).at(-1) ?? page,
    steps: (block.match(step) ?? []).map((lines) => lines.replace(/^[$>] /gm, '').trimEnd()),
    output: block.replace(step, ''),
  }));
}

export function headingsIn(markdown: string): string[] {
  return withoutCodeBlocks(markdown).match(/(?<=^#+ ).*/gm) ?? [];
}

export function withoutCodeBlocks(markdown: string): string {
  return markdown.replace(/^```.*?^```/gms, '');
}
