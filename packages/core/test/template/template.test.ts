import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { utf16le } from '#support/encodings';
import { Sandbox } from '#support/sandbox';
import { Disk } from '../../src/paths/disk.js';
import { Selection, toEntries } from '../../src/select/select.js';
import { Template } from '../../src/template/template.js';

function fill(source: string, name = 'IMG_0042_raw.jpg', key = 'k') {
  const { dir } = new Sandbox({ 'p/IMG_0042_raw.jpg': 'abc', 'p/dir.x/': '', 'p/wide': utf16le('Ċ\nb\n') });
  utimesSync(`${dir}/p/IMG_0042_raw.jpg`, new Date(), new Date(2021, 2, 4, 5, 6, 7));
  const [entry] = toEntries([`${dir}/p/${name}`], new Disk());
  const { scope } = new Selection({ match: '(?<digits>\\d+)?(\\.*)', seed: '1' });
  const template = new Template(source, { ...scope, hasCounter: true, hasKey: true }, '--to');
  return template.path({ entry, name, n: 7n, total: 12, key });
}

test.for([
  ['{stem}|{ext}|{parent}', 'IMG_0042_raw|.jpg|p'],
  ['{stem}|{ext}', 'a|.tar.gz', 'a.tar.gz'],
  ['{stem}|{ext}', 'a.1|.gz', 'a.1.gz'],
  ['{stem}|{ext}', '.bashrc|', '.bashrc'],
  ['{stem}|{ext}', 'dir.x|', 'dir.x'],
  ['{f1} {f-1} {f1..2} {f2..} {f9|default:none}', 'IMG raw IMG_0042 0042_raw none'],
  ['{digits} {1:04}', '12 0012', '12a'],
  ['{n:03}of{total} {{n}}', '007of12 {n}'],
  ['{size} {lines} {hash:8} {md5:4} {sha1:4}', '3 1 ba7816bf 9001 a999'],
  ['{lines}', '2', 'wide'],
  ['{mtime} {mtime:%Y/%m %H:%M:%S}', '2021-03-04 2021/03 05:06:07'],
  ['{f2|add:-43} {f2|add:9958} {n|add:99999999999999999999}', '-001 10000 100000000000000000006'],
  ['{name|slice:1:3} {name|slice:-2}', '😀b bc', 'a😀bc'],
  ['{name|title} {name|upper}', "Don't Stop_Éa DON'T STOP_ÉA", "dON'T stop_éa"],
  ['{name|slug}', 'el-nino-1-2', ' Él  Niño ½!'],
  ['{name|ascii}', '1_2_', '½\udce9'],
  ['{name|nfc}{name|nfd|trim}', ' ée\u0301', ' e\u0301'],
])('%s gives %s', ([source, expected, name]) => {
  expect(fill(source, name)).toBe(expected);
});

test('a seed gives the same characters in every release', () => {
  expect(fill('{rand:12}')).toMatchInlineSnapshot(`"ihhnfsha7af9"`);
});

test.for([
  ['../x', '_._x'],
  ['.hidden', '_hidden'],
  ['..', '_'],
  ['', '_'],
  ['a\0/b', 'a__b'],
])('the key %j is made safe as %s', ([key, expected]) => {
  expect(fill('{key}', 'a', key)).toBe(expected);
});

test.for([
  ['{2}/x', '..a', /may not lead out/],
  ['.{2}/x', '.a', /may not lead out/],
  ['{1}/x', 'a', /may not lead out/],
  ['{name|ascii}/x', '‥', /may not lead out/],
  ['{f2}', 'lonely', /lonely: has no field \{f2\}/],
  ['{name|add:1}', 'abc', /abc: the filter add/],
  ['{size}', 'gone', /gone: does not exist/],
  ['{hash}', 'dir.x', /is a folder/],
  ['{constructor}', 'a', /unknown variable/],
  ['{mtime:%Q}', 'a', /unknown date code/],
  ['{name', 'a', /no partner/],
  ['{3}', 'a', /no group/],
] as const)('%s is refused for %s', ([source, name, message]) => {
  expect(() => fill(source, name)).toThrow(message);
});
