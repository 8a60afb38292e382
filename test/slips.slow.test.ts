import { expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';

test.for([
  ['nrename -f s/a/b/ a', /unknown option -f; did you mean --on-conflict\?/],
  ['nrename -r s/a/b/ .', /did you mean -R \(--recursive\)\?/],
  ['nrename -tout a', /did you mean --into/],
  ['njoin -t, a', /did you mean .*--delimiter/],
  ['ngroup . -maxdepth 2', /did you mean --max-depth\?/],
  ['nrename --dryrun s/a/b/ a', /did you mean --dry-run\?/],
  ['nrename .txt .md a', /expected a rule such as 's\/old\/new\/'/],
  ['ngroup a --exec rm {} +', /leave out the \+/],
  ['ngroup a --exec cp {} d \\; -q', /leave out the ;/],
  [`printf 'some text\\nmore\\n' | nsplit -l 1`, /For the data itself, give - as the path/],
  [`head -c 70000 /dev/zero | tr '\\0' x | njoin`, /too long.*give - as the path/s],
  [`printf 'a\\ngone\\n' | njoin`, /gone: does not exist[^\n]*\n$/],
  [`nrename s/a/b/ '*.txt'`, /glob that was quoted/],
  [`ngroup --by '{stem}' --max 1 a *.cr2`, /'\*\.cr2'.*matched nothing/],
  [`ngroup -q --by stem --skip 1 a`, /as in '\{stem\}'/],
  [`njoin -q --by stem a`, /as in '\{stem\}'/],
  [`ngroup --skip-size 1.500 a`, /got 1\.500/],
  [`nsplit -b 1.500 a`, /got 1\.500/],
  [`nrename -q 's/a/x&/' a`, /write \$& for what was matched/],
  [`printf 'a\\0a' | ngroup`, /does not end in a NUL/],
])('%s is refused, with the cause', async ([script, message]) => {
  await new Sandbox('a').refuses(script as string, message as RegExp);
});

test.for([`nrename 's/x/y/' '*x'`, `nrename 's/x/ & /' '*x'`, `ngroup '*x' --exec find {} -exec true {} \\;`])(
  'what only looks like a slip goes ahead in silence: %s',
  async (script) => {
    expect(await new Sandbox(files(['*x'])).run(script)).toMatchObject({ status: 0, stderr: '' });
  },
);
