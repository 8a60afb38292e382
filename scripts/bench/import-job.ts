import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makePhoto, makeVideo } from './camera-files.js';
import { bytes, count, emptyFolder, hasLines, scaled } from './data.js';
import type { Job } from './job.js';

const FILE_BYTES = 1e6;
const VIDEO_EVERY = 20;
const FIRST_SHOT = Date.UTC(2024, 0, 1);
const SHOT_INTERVAL_MS = 7_001_000;

/** Copies a camera's card into folders by month, with each file named after the time in its metadata. */
export function importJob(scale: number): Job {
  const files = scaled(500, scale);
  const rule = ['--into', 'Photos/{taken:%Y/%m}', '--to', '{taken:%Y%m%d_%H%M%S}{ext}'];
  const copying = ['--exclude', 'Thumbs.db', '--copy', '--pair', '--skip-identical', '--on-conflict', 'number'];
  const layout = 'Photos/%Y/%m/%Y%m%d_%H%M%S%%-c.%%e';
  return {
    name: `import a card of ${count(files)} photos and videos of ${bytes(FILE_BYTES)}`,
    setup: (data) => makeCard(join(data, '..'), files),
    reset: emptyFolder,
    command: ['nrename', '-R', '../card', ...copying, ...rule],
    peers: [
      {
        name: 'ExifTool',
        command: ['exiftool', '-q', '-r', '-o', '.', '-FileName<CreateDate', '-d', layout, '../card'],
      },
    ],
    check: `md5sum --quiet -c ../expected; ${hasLines('find . -type f', files)}
      ${hasLines('find ../card -type f', files)}`,
  };
}

/** Also writes `expected`, which lists the checksum and the right path of each copy. */
function makeCard(folder: string, files: number): void {
  const card = join(folder, 'card/DCIM/100CAMERA');
  mkdirSync(card, { recursive: true });
  const expected = Array.from({ length: files }, (_, index) => {
    const taken = new Date(FIRST_SHOT + index * SHOT_INTERVAL_MS);
    const [make, extension] = index % VIDEO_EVERY === 1 ? [makeVideo, '.MOV'] : [makePhoto, '.JPG'];
    const content = make(taken, FILE_BYTES);
    writeFileSync(join(card, `IMG_${String(index).padStart(5, '0')}${extension}`), content);
    const path = taken.toISOString().replace(/(\d+)-(\d+)-(\d+)T(\d+):(\d+):(\d+).*/, 'Photos/$1/$2/$1$2$3_$4$5$6');
    return `${createHash('md5').update(content).digest('hex')}  ${path}${extension}\n`;
  });
  writeFileSync(join(folder, 'expected'), expected.join(''));
}
