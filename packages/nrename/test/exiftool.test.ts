import { expect, test } from 'vitest';
import { HOSTILE_NAMES, nulList, readTree, Sandbox } from '#support/sandbox';
import { has } from '#support/system';
import { jpeg, mov, shot, TAG } from './camera-files.js';

const photo = (model: string) => jpeg({ exif: { [TAG.model]: model, ...shot('2024:05:01 10:00:00') } });

test.runIf(has('exiftool'))('one run of exiftool reads any name, and no name or tag becomes an option', async () => {
  const names = [...HOSTILE_NAMES, '-overwrite_original', '#a', 'a|', ' a ', 'plain.jpg'];
  const box = new Sandbox({
    ...Object.fromEntries(names.map((name, index) => [name, photo(`${index}.10`)])),
    text: '\0',
  });
  const stdout = await box.ok(
    `printf '#!/bin/sh\\necho run >> ~/runs; exec %s "$@"' "$(command -v exiftool)" > ~/exiftool; chmod +x ~/exiftool
    PATH=~:$PATH nrename --sort none --where '{exiftool.FileType|default:}=JPEG' --format lines \\
      --to '{exiftool.model}_{exiftool.DateTimeOriginal?mtime:%Y}{exiftool.ver|default:}{exiftool.execute|default:}{ext|slice:0:0}'
    cat ~/runs`,
    { input: nulList([...names, 'text']) },
  );
  expect(stdout).toBe(`${names.map((_, index) => `${index}.10_2024\n`).join('')}run\n`);
  expect(readTree(box.scratch)).toEqual({});
});

test('without exiftool, or with a tag that is none, nothing falls back', async () => {
  const box = new Sandbox({ 'a.jpg': photo('x') });
  await box.refuses(
    `ln -s "$(command -v node)" "$(command -v nrename)" $T; PATH=$T nrename --to '{exiftool.Model?stem}{ext}' a.jpg`,
    /needs the program exiftool/,
  );
  await box.refuses(`nrename --to '{exiftool.Model=y}' a.jpg`, /not the name of a tag/);
});

test.runIf(has('exiftool'))('exiftool reads past 4 GB', async () => {
  const video = mov('2024-05-01T12:00Z');
  const longBox = Buffer.from('000000016d6461740000000140000000', 'hex');
  const box = new Sandbox({
    'big.mov': Buffer.concat([video.subarray(0, 20), longBox]),
    'cut.mov': video.subarray(0, 2000),
    moov: video.subarray(video.indexOf('moov') - 4),
  });
  const stdout = await box.ok(
    `truncate -s $((20 + 5 * 2 ** 30)) big.mov; cat moov >> big.mov
    nrename -n --to '{exiftool.CreateDate:%F|default:none}{ext}' *.mov 2>&1`,
  );
  expect(stdout).toMatch(/^big.mov -> 2024-05-01.mov\ncut.mov -> none.mov\n$/);
});
