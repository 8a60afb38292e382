import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Disk } from '@npaths/core/internal';
import { Sandbox } from '#support/sandbox';
import { ListedPaths } from '../../src/select/listed-paths.js';
import { Selection } from '../../src/select/select.js';
import { templateHelp } from '../../src/template/help.js';
import { Template } from '../../src/template/template.js';

async function fill(source: string, name = 'IMG_0042_raw.jpg', key = 'k') {
  const { dir } = new Sandbox({ 'p/IMG_0042_raw.jpg': 'abc', 'p/dir.x/': '', 'p/wide': '' });
  utimesSync(`${dir}/p/IMG_0042_raw.jpg`, new Date(), new Date(2021, 2, 4, 5, 6, 7));
  const [entry] = new ListedPaths([`${dir}/p/${name}`]).entries(new Disk());
  const { scope } = new Selection({ match: '(?<digits>\\d+)?(\\.*)', seed: '1' });
  const template = new Template(source, { ...scope, hasCounter: true, hasKey: true }, '--to');
  await template.load([entry]);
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
  ['{size} {hash:8} {md5:4} {sha1:4}', '3 ba7816bf 9001 a999'],
  ['{mtime} {mtime:%Y/%m %H:%M:%S}', '2021-03-04 2021/03 05:06:07'],
  ['{f2|add:-43} {f2|add:9958} {n|add:99999999999999999999}', '-001 10000 100000000000000000006'],
  ['{name|slice:1:3} {name|slice:-2}', '😀b bc', 'a😀bc'],
  ['{name|title} {name|upper}', "Don't Stop_Éa DON'T STOP_ÉA", "dON'T stop_éa"],
  ['{name|slug}', 'el-nino-1-2', ' Él  Niño ½!'],
  ['{name|ascii}', '1_2_', '½\udce9'],
  ['{name|nfc}{name|nfd|trim}', ' ée\u0301', ' e\u0301'],
  ['{parent}{parent1} {parent99|default:none} {parent2}', 'pp none work'],
  ['{parent}/{parent2}', 'p/work', 'dir.x/../wide'],
  ['{f9?digits?stem} {f2?f1|lower} {digits?n:03}', 'a a 007', 'a'],
  ['{namedate?path:%Y/%m|slice:-6}', '_p_abc', 'abc'],
  ['{namedate:%F %R} {namedate?stem:%Y/%m}', '2024-05-01 10:20 2024/05', 'PXL_20240501_102030123.jpg'],
  ['{f1|roman} {f2|roman} {n|roman}', 'MCMXCIV MMMDCCCXLIX VII', '1994_3849'],
  ['{name|unescape}', 'a b_é%2_%zz\udce9', 'a%20b%2f%C3%A9%2%00%zz%E9'],
  ['{name|decode:windows-1252} {name|decode:CP437}', '€é ÇΘ', '\udc80\udce9'],
  ['{name|decode:cp932}', '表.txt', '\udc95\\.txt'],
  ['{name|decode:latin1}', 'thé', 'thé'],
  ['{name|decode:cp949}', '똠', '\udc8cc'],
])('%s gives %s', async ([source, expected, name]) => {
  expect(await fill(source, name)).toBe(expected);
});

test('every variable and filter that help shows can be used', () => {
  const { variables, filters } = templateHelp({ hasCounter: true, hasKey: true });
  const usages = variables.map(([usage]) => usage.replace('NAME', 'digits').replace('a?b?c', 'f1?f2'));
  const samples = { ENCODING: 'latin1', N: '1', 'FROM:TO': '0:1' };
  const calls = filters.map(
    ([usage]) => `{n|${usage.replace(/(?<=:).*/, (argument) => samples[argument] ?? argument)}}`,
  );
  const { scope } = new Selection({ match: '(?<digits>)()', recursive: true });
  expect(
    new Template([...usages, ...calls].join(''), { ...scope, hasCounter: true, hasKey: true, hasPartner: true }, '')
      .readsContent,
  ).toBe(true);
  expect(templateHelp({}).variables.join()).not.toMatch(/\{n\}|\{key\}/);
});

test('a seed gives the same characters in every release', async () => {
  expect(await fill('{rand:12}')).toMatchInlineSnapshot(`"ihhnfsha7af9"`);
});

test.for([
  ['../x', '_._x'],
  ['.hidden', '_hidden'],
  ['..', '_'],
  ['', '_'],
  ['a\0/b', 'a__b'],
])('the key %j is made safe as %s', async ([key, expected]) => {
  expect(await fill('{key}', 'a', key)).toBe(expected);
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
  ['{name|unescape}/x', '%2e%2e', /may not lead out/],
  ['{name|decode:shift_jis}', 'a\udc95', /neither UTF-8 nor shift_jis/],
  ['{name|decode:klingon}', 'a', /expected an encoding/],
  ['{name|decode:utf-16le}', 'a', /expected the old encoding/],
  ['{name|roman}', '4000', /from 1 to 3999/],
  ['{name|roman}', '0', /from 1 to 3999/],
  ['{size?stem}', 'gone', /gone: does not exist/],
  ['{f2?f3}', 'a', /has no \{f2\?f3\}/],
  ['{date}', 'a', /did you mean \{now\}, \{mtime\} or \{namedate\}\?/],
  ['{Index}', 'a', /did you mean \{n\}\?/],
  ['{steam}', 'a', /did you mean \{stem\}\?/],
] as const)('%s is refused for %s', async ([source, name, message]) => {
  await expect(fill(source, name)).rejects.toThrow(message);
});
