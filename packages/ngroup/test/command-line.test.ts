import { expect, test } from 'vitest';
import { Disk } from '@npaths/core/internal';
import { ListedPaths, Selection } from '@npaths/kit/select';
import { CommandLine } from '../src/exec/command-line';

/** Words are split at spaces, but for those in «». */
const split = (line: string) => Array.from(line.matchAll(/«(.*?)»|\S+/gs), ([word, quoted]) => quoted ?? word);

function fill(line: string, paths = ['d/a.txt'], key = 'k') {
  const members = new ListedPaths(paths).entries(new Disk());
  const scope = { ...new Selection({ match: '(\\w)(.)' }).scope, hasCounter: true };
  const [entry] = members;
  return new CommandLine(split(line), scope, false).fill(members, { entry, name: entry.name, key, n: 1n, total: 1 });
}

test.for([
  ['x {}.bak {key}.zip out/{stem}.png', 'x d/a.txt.bak k.zip out/a.png'],
  ['x {.} {/} {//} {/.} {name} {1}', 'x d/a a.txt d a a.txt a'],
  ['x of={} -o{stem} --title={stem|upper} {n:03}', 'x of=d/a.txt -oa --title=A 001'],
  ['x copy({}).txt {}[0] a@{n}.png 50%{ext}', 'x copy(d/a.txt).txt d/a.txt[0] a@1.png 50%.txt'],
  ['x «{f9|default:no field}.txt»', 'x «no field.txt»'],
  ['zip {key}.zip {}', 'zip k.zip d/a.txt'],
  ['zstd --rm {key}.xmp', 'zstd --rm k.xmp'],
  ['rm part{key}', 'rm partk'],
  ['rm {stem}.xmp', 'rm a.xmp'],
  ['rm -f --', 'rm -f -- d/a.txt'],
  ['rm {key}.xmp {}', 'rm k.xmp d/a.txt'],
  ['mv -vt out/{key} {}', 'mv -vt out/k d/a.txt'],
  ['sudo cp --target-directory={key} {}', 'sudo cp --target-directory=k d/a.txt'],
  ['cmd /d /c copy {} {stem}.bak', 'cmd /d /c copy d/a.txt a.bak'],
  ['grep sed {}', 'grep sed d/a.txt'],
  ['sudo grep jq {name}', 'sudo grep jq a.txt'],
  ['sh -c «cat "$1"» sh {}.bak', 'sh -c «cat "$1"» sh d/a.txt.bak'],
  ['bash run -c {stem}', 'bash run -c a'],
  ['python3 -u run.py -c {stem}', 'python3 -u run.py -c a'],
  ['jq --arg n {stem} {name} {}', 'jq --arg n a {name} d/a.txt'],
  ['jq -f filter {name}', 'jq -f filter a.txt'],
  ['awk -v n={stem} -f prog {}', 'awk -v n=a -f prog d/a.txt'],
  ['flock lock gcc -c {}', 'flock lock gcc -c d/a.txt'],
  ['yq -P {}', 'yq -P d/a.txt'],
  ['sed -i -e p {}', 'sed -i -e p d/a.txt'],
  ['ssh -p 22 host ls {}', 'ssh -p 22 host ls d/a.txt'],
  ['njoin -o {key}.csv --sort {f2} {}', 'njoin -o k.csv --sort {f2} d/a.txt'],
])('fills in %s', ([line, expected]) => {
  expect(fill(line)).toEqual(split(expected));
});

test.for([
  'awk «{print $1}»',
  'awk -F , {n}',
  'awk «{n++} END {print n}»',
  'jq {name}',
  'yq eval {name}',
  'docker run --rm image jq {name}',
  'timeout 5 jq -r «.[] | {name}»',
  'python3 -c «d = {}; print(len(d))»',
  'python3 -c d={}',
  'python3 -c «print("{}".format(1))»',
  'python3 -c «print(f"{name}")»',
  'node -e «for (const {name} of []) {}»',
  'perl -lne «$h{key}++; print "$h{key}"»',
  'ruby -e «puts "#{name}"»',
  'sed -i s/{name}/Bob/',
  'sed -n /{}/p',
  'sh -c «echo "${1}" ${name} \\{\\}» sh',
  'sh -c «find "$1" -type f -exec rm {} +» sh',
  'sh -c «ls "$1" | xargs -I{} echo {}» sh',
  `bash -c «x="$(jq '{name}' "$1")"; if awk '{n}' "$1"; then :; fi» sh`,
  'nrename --to {stem}_{n}{ext} --into={parent}',
  'nrename s/a/{n}/',
  'parallel «gzip {}» :::',
  'docker inspect -f {{.}} {{name}}',
  'rpm --qf %{name}',
  'git log HEAD@{1} v1^{}',
  'grep -E [0-9]{2} a{3}',
  'curl -d {"a":{}} http://host/{id}',
  'other «x = {}; f({})» «{name: .title}» {a,b} {foo}',
])('passes %s as typed', (line) => {
  expect(fill(line)).toEqual([...split(line), 'd/a.txt']);
});

test.for([
  'sh -c «cat {}»',
  'sh -c {}',
  'sh -c',
  'sh -c ./{stem}',
  'sh -c cat<{}',
  '/bin/bash -o pipefail -ec -- {key}',
  'docker run image sh -c {name}',
  'su bob -c {stem}',
  'flock -w 5 lock -c {stem}',
  'sh -c «mv "$1" {}.bak» sh {}',
  `sh -c «cat '{}'»`,
  'sh -c «echo "$(cat {})"»',
  'sh -c «find {} -delete»',
  'sh -c «sh -c "cat {}"»',
  'sh -c «sed s/x/{stem}/ "$1"» sh',
  'python3 -c {stem}',
  'python3 -W ignore -c open("{}")',
  'perl -pi -e s/x/{stem}/',
  'perl -e «rename $ARGV[0], "{}.bak"»',
  'awk «{print > "{stem}.out"}»',
  'sudo -u bob awk {}',
  'sed -i s/x/{stem}/',
  'sed -e «1i {name}»',
  'ssh host «cat {}»',
  'cmd /c {}',
  'cmd /c{name}',
  'CMD.EXE /S /C «type {}»',
  'powershell -ExecutionPolicy Bypass {}',
  'pwsh -Command {name}',
  'Python.exe -c {stem}',
  'cp {} «{stem} copy.txt»',
  'other «Title: {}»',
  'other a;{}',
  'other {"name":"{stem}"}',
])('refuses %s, and shows the safe form', (line) => {
  expect(() => fill(line)).toThrow(`sh -c '... "$1"' sh {`);
});

test.for([
  ['./{stem}', ['a'], /never run as a command/],
  ['cp {} {}.bak', ['a', 'b'], /\{\} in '\{\}.bak' can stand for only one/],
  ['mv {} {stme}.bak', ['a'], /did you mean \{stem\}/],
  ['mv {} {nmae}', ['a'], /did you mean \{name\}/],
  ['mv {} out/{7}', ['a'], /no group/],
  ['x {stem}', ['d/-rf'], /taken as an option/],
  ['x {ext}-rf', ['a'], /taken as an option/],
  ['x --{stem}', ['force'], /taken as an option/],
  ['sudo -- x {name}', ['d/-rf'], /taken as an option/],
  ['x out/{stem}', ['...a'], /lead out/],
  ['x {ext}/etc', ['a'], /lead out/],
  ['ssh host rm', ['a b'], /read as code/],
  ['cmd /c type', ['a&calc'], /read as code/],
  ['C:\\Windows\\cmd.exe /d/c type {name}.bak', ['%PATH% x'], /read as code/],
  ['cmd /c del', ['a,b'], /read as code/],
  ['powershell Get-Item', ['$(calc)'], /read as code/],
  ['pwsh -c Get-Item', ['a b'], /read as code/],
] as const)('refuses %s for %s', ([line, paths, message]) => {
  expect(() => fill(line, [...paths])).toThrow(message);
});

test.for(['cmd /c type', 'powershell -File run.ps1', 'pwsh run.ps1'])('%s takes a name with spaces', (line) => {
  expect(fill(line, ['é (1), b.txt'])).toEqual([...split(line), 'é (1), b.txt']);
});

test('a path that starts with - gets ./, and -- lets any value through', () => {
  expect(fill('x {}.bak {.} {stem}.png {stem}/x a{stem} -- {stem}', ['-rf.txt'])).toEqual(
    split('x ./-rf.txt.bak ./-rf ./-rf.png ./-rf/x a-rf -- -rf'),
  );
});

test('a value is never searched for placeholders, and a path may lead anywhere', () => {
  expect(fill('x {key}{stem} {}.bak {//}/b', ['../{key}.txt'], '{}')).toEqual(split('x {}{key} ../{key}.txt.bak ../b'));
});

test("variables are the first member's", () => {
  expect(fill('zip {.}.zip {}', ['a.jpg', 'a.cr2'])).toEqual(split('zip a.zip a.jpg a.cr2'));
});
