import { describe, expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';
import { has, hasTerminal, onTerminal, withFault } from '#support/system';
import { COMMANDS, ROOT } from '../scripts/workspaces';

const noColour = { env: { NO_COLOR: '1' } };

describe.runIf(hasTerminal)('on a real terminal', () => {
  test('a dry run is aligned, wide characters too', async () => {
    const stdout = await new Sandbox('a1 a日本語').ok(onTerminal('nrename -n s/a/b/ a*'), noColour);
    expect(stdout).toBe(
      'a1      -> b1\r\na日本語 -> b日本語\r\nnrename: would rename 2 paths; nothing was changed\r\n',
    );
  });

  test('a run that renames the folder it is installed in still shows its changes', async () => {
    const script = `cp -r "$ROOT/packages/nrename/dist" café; ${onTerminal('node café/main.cjs s/c/C/ café')}`;
    expect(await new Sandbox().ok(script, { env: { NO_COLOR: '1', ROOT } })).toMatch(/^café -> Café\r\n/);
  });

  test('the changed part is in colour, and the last line says how to undo', async () => {
    const stdout = await new Sandbox('x-old-y').ok(onTerminal('nrename s/old/new/ x*'));
    expect(stdout).toBe(
      'x-\x1b[31mold\x1b[0m-y\x1b[2m -> \x1b[0mx-\x1b[32mnew\x1b[0m-y\r\nnrename: renamed 1 path; undo with: nrename --undo\r\n',
    );
  });

  test('a long change takes two lines, and unchanged names are only counted', async () => {
    const long = 'x'.repeat(38);
    const box = new Sandbox(`a1 a${long} a${long.slice(1)} keep`);
    expect((await box.ok(onTerminal('nrename --color never s/a/b/ *'))).split('\r\n')).toEqual([
      `${'a1'.padEnd(38)} -> b1`,
      `a${long.slice(1)} -> b${long.slice(1)}`,
      `a${long}`,
      `  -> b${long}`,
      'nrename: renamed 3 paths (1 unchanged); undo with: nrename --undo',
      '',
    ]);
  });

  test('help has bold headings', async () => {
    expect(await new Sandbox().ok(onTerminal('ngroup --help'))).toContain('\n\x1b[1mExamples:\x1b[0m\r\n');
  });

  test.for([
    'nrename s/a/b/ a*',
    'nrename -n s/a/b/ a*',
    'nrename --to x a*',
    'nrename s/a/b/ -q a*; nrename --history',
    'ngroup -0 a*',
    'ngroup --format json a*',
    'nseq-missing --print summary a*',
    'nsplit --by-column z a*',
  ])('a name cannot affect it: %s', async (script) => {
    const box = new Sandbox(files(['a\x1b]0;title\x07\x9b\u202e\n1', 'a\x1b]0;title\x07\x9b\u202e\n3']));
    const { stdout } = await box.run(onTerminal(script), noColour);
    expect(stdout).toContain('title');
    expect(stdout).not.toMatch(/[\x1b\x07\x9b\u202e]/);
  });

  test.for(COMMANDS)('%s with no paths gives a short usage', async (command) => {
    const { status, stdout } = await new Sandbox().run(onTerminal(command));
    expect(stdout).toContain(`Usage: ${command}`);
    expect(status).toBe(2);
  });

  test('long work gets a bar, which goes away and never reaches a pipe', async () => {
    const names = Array.from({ length: 10 }, (_, index) => `a${index}`);
    const slow = withFault({ before: '^exclusive-rename', action: 'sh:sleep 1.1' });
    expect(await new Sandbox(files(names)).ok(onTerminal('nrename s/a/b/ a* >/dev/null'), slow)).toMatch(
      /\[#+-+\] \d+%.*\r\x1b\[Knrename: renamed/s,
    );
    expect((await new Sandbox(files(names)).run('nrename s/a/b/ a*', slow)).stderr).toBe('');
  });

  test('a summary draws the gaps', async () => {
    const { stdout } = await new Sandbox().run(onTerminal('nseq-missing --print summary f1 f2 f5'), noColour);
    expect(stdout).toBe('f[1-5]: 3 present, 2 missing\r\n  ██░░█\r\n');
  });

  test('the editor gets the terminal when the list is piped and the results too', async () => {
    const box = new Sandbox('a');
    await box.ok(onTerminal('echo a | nrename --edit | cat'), {
      env: { VISUAL: 'test -t 0 && test -t 1 && echo b >' },
    });
    expect(box.tree()).toEqual(files('b<a'));
  });
});

describe.for(COMMANDS)('%s', (command) => {
  test('help leads with examples and fits 80 columns', async () => {
    const help = await new Sandbox().ok(`${command} --help`);
    expect(help.split('\n')[2]).toBe('Examples:');
    expect(help).toMatch(/^ {2}-0, --null +Read/m);
    expect(help.split('\n').filter(({ length }) => length > 80)).toEqual([]);
    expect(help).toMatch(/^Template variables:$.*\{lines\}.*^Template filters:$.*slug/ms);
  });

  test('-h fits a screen', async () => {
    const help = await new Sandbox().ok(`${command} -h`);
    expect(help).toMatch(/^Examples:$.*^Main options:$.*--help/ms);
    expect(help.trimEnd().split('\n').length).toBeLessThanOrEqual(24);
  });

  test('--version is that of the package', async () => {
    const { version } = await import(`../packages/${command}/package.json`);
    expect(await new Sandbox().ok(`${command} --version`)).toBe(`${version}\n`);
  });

  test('bash completes options and their values', async () => {
    const script = `eval "$(${command} --completions bash)"
      try() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _${command.replaceAll('-', '_')}; echo "\${COMPREPLY[*]}"; }
      try x --dry; try x --format j; try x --format = j; try x --color =; try x --format=j`;
    expect(await new Sandbox().ok(script)).toBe('--dry-run\njson\njson\nauto always never\n--format=json\n');
  });

  test.runIf(has('zsh'))('zsh completes options and their values', async () => {
    const box = new Sandbox({
      complete: `zmodload zsh/zpty; zpty shell zsh -f -i
        zpty -w shell 'autoload compinit; compinit -uD; source <(${command} --completions zsh); ${command}() { print "got $* ${'$((1+1))'}" }'
        zpty -w shell $'${command} --dry\\t--format j\\t--color=n\\t'
        zpty -r shell screen '*got*--* 2*'; print -r $screen`,
    });
    expect(await box.ok('zsh -f complete')).toContain('got --dry-run --format json --color=never 2');
  });

  test.runIf(has('groff'))('the man page renders without warnings', async () => {
    const { stdout, stderr } = await new Sandbox().run(`${command} --man | groff -man -Tascii -ww -P-cbou`);
    expect(stdout).toMatch(/EXAMPLES.*-n, --dry-run.*TEMPLATE VARIABLES.*\{lines\}/s);
    expect(stderr).toBe('');
  });
});

test('run IDs are completed in bash', async () => {
  const box = new Sandbox('a');
  const id = (await box.ok('nrename s/a/b/ a > /dev/null; nrename --history')).split('\t')[0];
  const bash = `eval "$(nrename --completions bash)"; COMP_WORDS=(x --run ''); COMP_CWORD=2; _nrename; echo $COMPREPLY`;
  expect(await box.ok(bash)).toBe(`${id}\n`);
});

test.runIf(has('zsh'))('run IDs are completed in zsh', async () => {
  const box = new Sandbox('a');
  const id = (await box.ok('nrename s/a/b/ a > /dev/null; nrename --history')).split('\t')[0];
  box.write({
    complete: `zmodload zsh/zpty; zpty shell zsh -f -i
      zpty -w shell 'autoload compinit; compinit -uD; source <(nrename --completions zsh)'
      zpty -w shell $'nrename --run=\\t\\001print got $((1+1)) '
      zpty -r shell screen '*got 2 nrename*\n'; print -r $screen`,
  });
  expect(await box.ok('zsh -f complete')).toContain(`got 2 nrename --run=${id}`);
});
