import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { OutputChunk } from 'rolldown';
import { readManifest } from '../workspaces.js';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

/** Writes the licence of each package that has code in the bundle, as those licences require. */
export function writeNotices(chunks: readonly OutputChunk[]): void {
  const folders = chunks.flatMap(({ moduleIds }) => moduleIds).flatMap((path) => PACKAGE_FOLDER.exec(path) ?? []);
  if (folders.length === 0) return;
  const notices = [...new Set(folders)].sort().map(noticeOf);
  writeFileSync('dist/THIRD-PARTY-LICENSES', notices.join(`\n${'-'.repeat(80)}\n\n`));
}

function noticeOf(folder: string): string {
  const { name, version, license } = readManifest(folder);
  const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
  if (file === undefined) throw new Error(`${name} has no licence file, so it cannot be bundled`);
  return `${name} ${version} (${license})\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}
