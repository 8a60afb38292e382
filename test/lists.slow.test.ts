import { expect, test } from 'vitest';
import { files, HOSTILE_NAMES, lines, nulList, Sandbox } from '#support/sandbox';
import { isLinux } from '#support/system';

// The rules that every command shares, shown through the commands.

test.for([
  ['NUL in, NUL out', `printf 'b\\0a\\0' | ngroup`, 'a\0b\0'],
  ['-0 with operands', 'ngroup -0 a', 'a\0'],
  ['-0 keeps newlines in a lone record', `printf 'a\\nb\\0' | ngroup -0`, 'a\nb\0'],
  ['--format wins', `printf 'a\\0' | ngroup --format lines`, 'a\n'],
  ['operands are text', 'ngroup --sort none 007 1e3 0x10 true -q false -- -n', lines('007 1e3 0x10 true false ./-n')],
  ['one path in many spellings', 'ngroup d/a ./d/a d/a/ link/a d/s/../a . .. /', 'd/a\n'],
  ['-R skips dot names and follows no link', 'ngroup -R .', lines('./big ./d/a ./d/s/b ./link')],
  ['-R --hidden --dirs', 'ngroup -R --hidden --dirs d/', lines('d/.h d/a d/s d/s/b')],
  ['--exclude on a list', `find d -type f | ngroup --exclude s --exclude '.*'`, 'd/a\n'],
  ['--type on operands', 'ngroup --type l --type d big d link/', lines('d link')],
  ['-R by type and depth', 'ngroup -R . --type d --max-depth 1', './d\n'],
  [
    '--match with classes and escapes',
    `ngroup --ignore-case --match '^A\\-[[:digit:]]$' a-1 a-b x/A-2`,
    lines('a-1 x/A-2'),
  ],
  ['--where on sizes', `ngroup --where '{size} >= 1KB' --where '{size}<1K' big d/a`, 'big\n'],
  ['--where on text', `ngroup --where '{ext}!=.b' a.a a.b`, 'a.a\n'],
  [
    '--where is exact',
    `ngroup --where '{name}>99999999999999999998' 9999999999999999999{8,9}`,
    '99999999999999999999\n',
  ],
  ['--sort name', 'ngroup --sort name a10 a9 B', lines('B a10 a9')],
  ['--sort size, reversed', 'ngroup --sort size --reverse d/a big d/s/b', lines('big d/s/b d/a')],
  ['--sort by a template', `ngroup --sort '{f2}' a_10 c_9 b_9`, lines('b_9 c_9 a_10')],
  [
    'JSON has a second field for raw bytes',
    `printf 'a\\351' | ngroup --format json`,
    '{"key":"","paths":["a\ufffd"],"paths_base64":["Yek="]}\n',
  ],
  ['a value may start with a hyphen', `ngroup --by -{name} --print keys a`, '-a\n'],
  ['an empty list', 'for c in nsplit njoin ngroup nprefix-random "nrename s/a/b/"; do $c; done 2>&1', ''],
])('%s', async ([, script, stdout]) => {
  const box = new Sandbox({ ...files('d/a d/.h d/s/b'), link: '->d', big: 'x'.repeat(1010) });
  expect(await box.ok(script)).toBe(stdout);
});

test.for([
  ['nrename --dryrun s/a/b/', /unknown option --dryrun; did you mean --dry-run\?/],
  ['nrename -i s/a/b/', /unknown option -i/],
  [`nrename --to '{nmae}' a`, /did you mean \{name\}\?/],
  [`nrename --to '{name|lowr}' a`, /did you mean lower\?/],
  ['ngroup --format jsno', /did you mean json\?/],
  ['ngroup --hidden a', /--hidden needs -R \(--recursive\)/],
  ['ngroup --max-depth 1 a', /--max-depth needs -R/],
  ['ngroup --type x a', /one of f, d, l/],
  ['ngroup --match', /--match needs a value/],
  ['ngroup --match a --match b', /given twice/],
  ['ngroup --quiet=no', /takes no value/],
  [`ngroup --match '*.jpg' a`, /not a glob/],
  [`ngroup --where 'size>1' a`, /no variable/],
  [`ngroup --where '{size}=>1' a`, /operators/],
  [`ngroup ''`, /empty operand/],
  [`nrename s/a/b/ $'a\\nb'`, /-0 \(--null\)/],
  [`yes | ngroup`, /10 million/],
  [`yes | tr -d '\\n' | ngroup`, /too long/],
] as const)('refuses %s', async ([script, message]) => {
  await new Sandbox(files(['a', 'a\nb'])).refuses(script, message);
});

test('--print changed leaves the others out, and -v shows old and new names on stderr', async () => {
  expect(await new Sandbox('a1 a2 keep').run('nrename -v --print changed s/a/b/ *')).toEqual({
    status: 0,
    stdout: lines('b1 b2'),
    stderr: 'a1 -> b1\na2 -> b2\nnrename: renamed 2 paths (1 unchanged); undo with: nrename --undo\n',
  });
});

test('--color always colours a pipe despite NO_COLOR, but never a list for programs', async () => {
  const script = 'nrename --color always -n s/a/b/ xa; nrename --color always -0 s/a/b/ xa';
  expect(await new Sandbox('xa').ok(script, { env: { NO_COLOR: '1' } })).toBe(
    'x\x1b[31ma\x1b[0m\x1b[2m -> \x1b[0mx\x1b[32mb\x1b[0m\nxb\0',
  );
});

test('a list may have CR line ends', async () => {
  expect(await new Sandbox().ok(`printf 'a1\\ra3\\r' | ngroup`)).toBe(lines('a1 a3'));
});

test('a writer that is killed leaves only whole paths in the pipe', async () => {
  const script = `mkfifo pipe; seq -f 'logs/s%05g.log.1' 30000 > list; ngroup < list > pipe & exec < pipe
    read -r first; sleep 0.3; kill -9 $!; wait || true; tail -c 7`;
  expect(await new Sandbox().ok(script)).toBe('.log.1\n');
});

test('bash reads shell output back to the same bytes', async () => {
  const script = `eval "names=($(ngroup --sort none --format shell))"; printf '%s\\0' "\${names[@]}"`;
  expect(await new Sandbox().ok(script, { input: nulList(HOSTILE_NAMES) })).toBe(
    nulList(HOSTILE_NAMES).replace('-rf', './-rf'),
  );
});

test.runIf(isLinux)('operands that are not UTF-8 are recovered', async () => {
  const box = new Sandbox('caf\udce9.txt');
  expect(await box.ok('nrename s/txt/md/ caf*')).toBe('caf\udce9.md\n');
});

test('a closed pipe is quiet and cuts no work short', async () => {
  const names = Array.from({ length: 3000 }, (_, index) => `a-name-that-is-long-enough-to-fill-a-pipe-${index}`);
  const box = new Sandbox(files(names));
  expect(await box.run('ls | nrename s/^a/b/ | head -n 1 >/dev/null')).toMatchObject({ status: 0, stderr: '' });
  expect(Object.keys(box.tree()).filter((name) => name.startsWith('b'))).toHaveLength(3000);
});

test.runIf(isLinux)('a full stdout is an error', async () => {
  await new Sandbox().refuses('ngroup a > /dev/full', /cannot write to stdout: no space/);
});

test('all conflicts are counted, and the first 20 listed', async () => {
  const box = new Sandbox(files(Array.from({ length: 26 }, (_, index) => `f${index}`)));
  const stderr = await box.refuses(`nrename --into '{name}' --copy *`, /26 problems/);
  expect(stderr.match(/^ {2}f\d+/gm)).toHaveLength(20);
});
