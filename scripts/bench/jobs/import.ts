import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makePhoto, makeVideo } from './camera-files.js';
import { bytes, count, hasLines, scaled } from './data.js';
import type { Job } from '../job.js';

const VIDEO_EVERY = 20;
const FIRST_SHOT = Date.UTC(2024, 0, 1);
const SHOT_INTERVAL_MS = 7_001_000;

/** These copy a camera's card into folders by month, with each file named after the time in its metadata. */
export function importJobs(scale: number): Job[] {
  return [exifToolJob(scaled(500, scale), 1e6), diskJob(scaled(400, scale), 5e6)];
}

function exifToolJob(files: number, fileBytes: number): Job {
  const layout = 'Photos/%Y/%m/%Y%m%d_%H%M%S%%-c.%%e';
  return {
    ...importInto('.', files, fileBytes),
    name: `import a card of ${count(files)} photos and videos of ${bytes(fileBytes)}`,
    peers: [
      {
        name: 'ExifTool',
        command: ['exiftool', '-q', '-r', '-o', '.', '-FileName<CreateDate', '-d', layout, '../card'],
      },
    ],
  };
}

/** The peers only copy: they read no metadata, and keep the card's names. */
function diskJob(files: number, fileBytes: number): Job {
  const check = 'diff -r ../card ../disk/card';
  return {
    ...importInto('../disk', files, fileBytes),
    name: `disk: import ${bytes(files * fileBytes)} in ${count(files)} photos and videos`,
    peers: [
      { name: 'cp -a and sync', command: ['sh', '-c', 'cp -a ../card ../disk/ && sync -f ../disk/'], check },
      { name: 'rsync -a --fsync', command: ['rsync', '-a', '--fsync', '../card', '../disk/'], check },
    ],
    target: { ratio: 1.3 },
    isOnDisk: true,
  };
}

function importInto(folder: string, files: number, fileBytes: number): Omit<Job, 'name'> {
  const rule = ['--into', `${folder}/Photos/{taken:%Y/%m}`, '--to', '{taken:%Y%m%d_%H%M%S}{ext}'];
  const copying = ['--exclude', 'Thumbs.db', '--copy', '--pair', '--skip-identical', '--on-conflict', 'number'];
  return {
    setup: (data) => makeCard(join(data, '..'), files, fileBytes),
    reset: `find ${folder}/ -mindepth 1 -delete; sync -f ${folder}/`,
    command: ['nrename', '-R', '../card', ...copying, ...rule],
    check: `(cd ${folder} && md5sum --quiet -c) < ../expected; ${hasLines(`find ${folder}/ -type f`, files)}
      ${hasLines('find ../card -type f', files)}`,
  };
}

/** Also writes `expected`, which lists the checksum and the right path of each copy. */
function makeCard(folder: string, files: number, fileBytes: number): void {
  const card = join(folder, 'card/DCIM/100CAMERA');
  mkdirSync(card, { recursive: true });
  const expected = Array.from({ length: files }, (_, index) => {
    const taken = new Date(FIRST_SHOT + index * SHOT_INTERVAL_MS);
    const [make, extension] = index % VIDEO_EVERY === 1 ? [makeVideo, '.MOV'] : [makePhoto, '.JPG'];
    const content = make(taken, fileBytes);
    writeFileSync(join(card, `IMG_${String(index).padStart(5, '0')}${extension}`), content);
    const path = taken.toISOString().replace(/(\d+)-(\d+)-(\d+)T(\d+):(\d+):(\d+).*/, 'Photos/$1/$2/$1$2$3_$4$5$6');
    return `${createHash('md5').update(content).digest('hex')}  ${path}${extension}\n`;
  });
  writeFileSync(join(folder, 'expected'), expected.join(''));
}
