// A file moves with its sidecars and its ._ file, and a tree with its folders' attributes.
import { describe, expect, test } from 'vitest';
import { files, lines, readTree, Sandbox } from '#support/sandbox';
import { has, hasOtherDevice, onOtherDevice, withFault } from '#support/system';

const isRoot = process.getuid?.() === 0;

describe('sidecars', () => {
  test.for([
    ['p1.jpg p4.jpg p9.jpg p1.xmp p9.xmp', '--renumber *', 'p1.jpg p1.xmp p2.jpg<p4.jpg p3.jpg<p9.jpg p3.xmp<p9.xmp'],
    ['p1.jpg p4.jpg p9.jpg p1.cr2 p9.cr2', '--renumber *', 'p1.jpg p1.cr2 p2.jpg<p4.jpg p3.jpg<p9.jpg p3.cr2<p9.cr2'],
    ['p1.jpg p3.xmp p9.jpg', '--renumber *', 'p1.jpg p2.xmp<p3.xmp p3.jpg<p9.jpg'],
    ['f1.dat f5.dat f5.log', '--renumber --pair *', 'f1.dat f2.dat<f5.dat f2.log<f5.log'],
    ['C0001.MP4 C0001M01.XML', '--shift 1 *', 'C0002.MP4<C0001.MP4 C0002M01.XML<C0001M01.XML'],
    ['a.jpg b.jpg b.jpg.xmp', `--to 'p{n}{ext}' *`, 'p1.jpg<a.jpg p2.jpg<b.jpg p2.jpg.xmp<b.jpg.xmp'],
    ['a.jpg b.jpg b.txt', `--to 'p{n}.jpg' *`, 'p1.jpg<a.jpg p2.jpg<b.jpg p2.txt<b.txt'],
    ['a.cr2 a.jpg a.xmp', `--to '{n}{ext}' *`, '1.cr2<a.cr2 1.xmp<a.xmp 2.jpg<a.jpg'],
    ['b.mkv b.en.srt b.fr.srt', `--to 'e{n}{ext}' *`, 'e1.mkv<b.mkv e1.en.srt<b.en.srt e1.fr.srt<b.fr.srt'],
    ['a.pdf a.txt', `--to '{n}{ext}' *`, '1.pdf<a.pdf 2.txt<a.txt'],
    ['a.jpg a.xmp b.jpg', `--batch 1 --into '{batch}' *`, '1/a.jpg<a.jpg 1/a.xmp<a.xmp 2/b.jpg<b.jpg'],
    ['a.jpg a.xmp', `--to '{name}.bak' *`, 'a.jpg.bak<a.jpg a.xmp.bak<a.xmp'],
    ['a.jpeg a.jpeg.xmp', `'s/jpeg$/jpg/' *`, 'a.jpg<a.jpeg a.jpg.xmp<a.jpeg.xmp'],
    ['a_1.jpg a_1.xmp', `'s/_1\\.jpg/.jpg/' *`, 'a.jpg<a_1.jpg a.xmp<a_1.xmp'],
    ['a.jpg a.jpg.xmp', `'s/\\.jpg\\./\\./' *`, 'a.jpg a.xmp<a.jpg.xmp'],
    ['b.mkv b.en.srt', `'s/b\\.en/c/' *`, 'b.mkv c.srt<b.en.srt'],
    ['a.jpg a.xmp', `--where '{ext}=.xmp' --into edits *`, 'a.jpg edits/a.xmp<a.xmp'],
    ['a.jpg a.xmp o/a.xmp', '--into o --on-conflict number a.*', 'o/a.xmp o/a_2.jpg<a.jpg o/a_2.xmp<a.xmp'],
    ['a.jpg a.xmp b.jpg', `--pair --grep '(xmp)' --into '{1}' *`, 'xmp/a.jpg<a.jpg xmp/a.xmp<a.xmp b.jpg'],
  ])('%s: nrename %s', async ([before, args, after]) => {
    const box = new Sandbox(before);
    await box.ok(`nrename ${args}`);
    expect(box.tree()).toEqual(files(after));
  });

  test.for(['', '--pair'])('a sidecar has the date of its photo %s', async (option) => {
    const box = new Sandbox('a.jpg a.xmp b.jpg b.xmp');
    await box.ok(`touch -d 2020-01-01 a.jpg b.xmp; nrename ${option} --where '{age}>30d' --into '{mtime:%Y}' *`);
    expect(box.tree()).toEqual(files('2020/a.jpg<a.jpg 2020/a.xmp<a.xmp b.jpg b.xmp'));
  });

  test('a photo does not take over a sidecar that is not listed', async () => {
    await new Sandbox('p1.jpg p2.jpg p2.xmp').refuses('nrename --shift 1 *.jpg', /p2.xmp: belongs to p2.jpg/);
  });

  test('a random prefix is the same for both', async () => {
    const names = await new Sandbox('a.mp3 a.lrc').ok('nprefix-random --length 9 *');
    expect(names).toMatch(/^(\w{9})_a.lrc\n\1_a.mp3\n$/);
  });
});

describe('._ files', () => {
  test('one that follows its file is checked against the listed moves', async () => {
    const box = new Sandbox('old/p/a.jpg old/p/._a.jpg old/q/._a.jpg');
    await box.refuses('nrename -n -R old --hidden --into new', /new\/._a.jpg: both/);
  });

  test.for([
    ['u/a v/a v/._a', '--copy --on-conflict backup --into v u/a', 'u/a v/a<u/a v/a~<v/a v/._a~<v/._a'],
    [
      'u/a u/._a v/a v/._a v/._a~',
      '--on-conflict backup --into v u/a',
      'u/ v/a<u/a v/._a<u/._a v/._a~ v/a.~2~<v/a v/._a.~2~<v/._a',
    ],
    ['u/a.x u/._a.x v/._a.x', '--on-conflict number --into v u/a.x', 'u/ v/._a.x v/a_2.x<u/a.x v/._a_2.x<u/._a.x'],
    ['a ._a b', `--batch 4B --into '{batch}' a b`, '1/a<a 1/._a<._a 2/b<b'],
  ])('%s: nrename %s', async ([before, args, after]) => {
    const box = new Sandbox(before);
    await box.ok(`nrename ${args}`);
    expect(box.tree()).toEqual(files(after));
  });

  test('a file is not identical while its ._ file is missing at the target', async () => {
    const box = new Sandbox({ 's/Font': '', 's/._Font': 'glyphs', 't/Font': '' });
    await box.refuses('nrename --skip-identical --into t s/Font', /already exists/);
    await box.ok('nrename --copy --skip-identical --into t s/Font');
    expect(box.tree()['t/._Font']).toBe('glyphs');
  });
});

describe('a tree', () => {
  const TREE = 'old/a old/.env old/.git/HEAD old/private/tax old/empty/ old/fixed/b';
  const PREPARE = `chmod 750 old; chmod 700 old/private; chmod 555 old/fixed; ${isRoot ? 'chown nobody old/private;' : ''}
    find old -type d -exec touch -d 2020-01-01 {} +
    list() { (cd $1; find . -printf '%p %y %m %u %TF\\n' | sort); }; list old > $T/before`;

  test('is copied whole, twice, and the undo takes it away', async () => {
    const copy = `nrename -q -R old --copy --skip-identical --into 'new/{subdir}' > /dev/null; list new | diff $T/before -`;
    await new Sandbox(TREE).ok(`${PREPARE}; ${copy}; ${copy}; nrename --undo; test ! -e new; chmod u+w old/fixed`);
  });

  test.runIf(isRoot).for(['--prune-dirs', '--prune-dirs --dirs'])(
    'is moved whole with %s, and comes back as it was',
    async (option) => {
      for (const to of ['new', ...(hasOtherDevice ? [`${onOtherDevice()}/new`] : [])]) {
        await new Sandbox(TREE).ok(`${PREPARE}; nrename -R old ${option} --into '${to}/{subdir}'; test ! -e old
        list ${to} | diff $T/before -; nrename --undo; test ! -e ${to}; list old | diff $T/before -`);
      }
    },
  );

  test('a folder is never more open than its source, even after a kill', async () => {
    const box = new Sandbox('old/private/tax');
    await box.ok('chmod 700 old/private; touch -d 2020-01-01 old/private');
    const kill = withFault({ before: '^open \\S*new/private', action: 'SIGKILL' });
    await box.run(`nrename -R old --copy --into 'new/{subdir}'`, kill);
    expect(await box.ok(`stat -c %a new/private; nrename -q --resume; date -r new/private +%F`)).toBe(
      lines('700 new/private/tax 2020-01-01'),
    );
  });

  test.runIf(has('setfacl'))('a folder gets the ACLs of its source', async () => {
    await new Sandbox('old/d/a').ok(`setfacl -m u:1:rx,d:u:2:r,g::- old/d; nrename -R old --copy --into 'new/{subdir}'
      diff <(getfacl -c old/d) <(getfacl -c new/d)`);
  });

  test.for([
    [`-R home --match 'pem$' --into 'out/{dir}'`, 'out/home/keys'],
    [`home/keys/id.pem --into 'out/{dir}/{mtime:%Y/%m}'`, 'out/home/keys'],
    [`home/keys/id.pem --into out --to '{path}.x'`, 'out/home/keys'],
    [`-R home/keys --type f --into 'out/{subdir}'`, 'out'],
    [`-R open home --into 'out/{subdir}'`, 'out/keys'],
  ])('nrename %s keeps a folder private', async ([args, folder]) => {
    const box = new Sandbox('home/keys/id.pem home/keys/x open/keys/y');
    expect(await box.ok(`chmod 700 home/keys; nrename ${args} > /dev/null; stat -c %a ${folder}`)).toBe('700\n');
  });

  test('a folder that was there stays as it is', async () => {
    const script = `chmod 700 old/d; chmod 775 new/d; nrename -R old --into 'new/{subdir}' > /dev/null; stat -c %a new/d`;
    expect(await new Sandbox('old/d/a new/d/').ok(script)).toBe('775\n');
  });

  test.for([
    [
      'old/a/1 new/a/keep',
      `-R old --dirs --on-conflict backup --into 'new/{subdir}'`,
      'old/ new/a/1<old/a/1 new/a/keep',
    ],
    ['old/x/x1 old/x/y', `-R old --dirs --match x --into 'new/{subdir}'`, 'new/x/x1<old/x/x1 old/x/y'],
    ['old/d/e/', `-R old --copy --into 'new/{subdir}'`, 'old/d/e/ new/d/e/'],
    [
      'old/A old/.B old/.git/HEAD',
      `-R old -e y/A-Z/a-z/ --prune-dirs --into 'new/{subdir}'`,
      'new/a<old/A new/.B<old/.B new/.git/HEAD<old/.git/HEAD',
    ],
    ['A .B .git/HEAD', '-R --hidden y/A-Z/a-z/ .', 'a<A .b<.B .git/HEAD'],
    ['A .git/HEAD', 'y/A-Z/a-z/ < <(find .)', 'a<A .git/HEAD'],
    ['A .git/HEAD', '-R y/A-Z/a-z/ .git', 'A .git/head<.git/HEAD'],
    ['s/in/sub/a', '-R s/in --prune-dirs --into .', 's/ a<s/in/sub/a'],
  ])('%s: nrename %s, and its undo', async ([before, args, after]) => {
    const box = new Sandbox(before);
    await box.ok(`nrename ${args}`);
    expect(box.tree()).toEqual(files(after));
    await box.ok('nrename --undo');
    expect(box.tree()).toEqual(files(before));
  });

  test('--prune-dirs leaves no named link dangling, and no folder above a list', async () => {
    const box = new Sandbox({ ...files('real/sub/a s/in/x/b s/in/y/c here/'), link: '->real' });
    await box.ok(
      'nrename -R link/ --prune-dirs --into here; cd here; find ../s/in -type f | nrename --prune-dirs --into .',
    );
    expect(Object.keys(box.tree()).sort()).toEqual(['here/a', 'here/b', 'here/c', 'link', 'real/', 's/']);
  });

  test('{subdir} of a listed file is refused', async () => {
    await new Sandbox('old/a/f').refuses(`ngroup -R old | nrename -R --into 'new/{subdir}'`, /\{dir\}/);
  });
});

describe('relative symlinks', () => {
  const LINKS = { 'd/f': 'f', 'd/s/g': 'g', 'd/link': '->f', 'd/to-s': '->s', 'd/dead': '->gone' };

  test.for([
    ['--into e d/link', { 'e/link': '->../d/f' }],
    ['s/^f/g/ d/f d/link', { 'd/link': '->g' }],
    ['s/^s$/t/ d/*', { 'd/to-s': '->t', 'd/link': '->f' }],
    [`-R d --match . --into 'e/{subdir}'`, { 'e/link': '->f', 'e/to-s': '->s', 'e/dead': '->gone' }],
  ])('lead to the same files after nrename %s, and after its undo', async ([args, links]) => {
    const box = new Sandbox(LINKS);
    await box.ok(`nrename ${args}`);
    expect(box.tree()).toMatchObject(links);
    expect((await box.run('nrename --undo')).stderr).not.toMatch(/saved anew/);
    expect(box.tree()).toEqual(LINKS);
  });

  test.runIf(hasOtherDevice)('also on another device', async () => {
    const [box, out] = [new Sandbox(LINKS), onOtherDevice()];
    expect(await box.ok(`nrename --into ${out} d/link > /dev/null; cat ${out}/link; nrename --undo > /dev/null`)).toBe(
      'f',
    );
    expect(box.tree()).toEqual(LINKS);
  });

  test.runIf(hasOtherDevice)('also inside a folder that goes to another device', async () => {
    const [box, out] = [new Sandbox({ f: 'f', 'd/link': '->../f' }), onOtherDevice()];
    await box.ok(`printf 'd,${out}/d\\nd/link,d/new\\n' > "$T/map"; nrename --map "$T/map"`);
    expect(await box.ok(`cat ${out}/d/new`)).toBe('f');
    expect(box.tree()).toEqual({ f: 'f' });
  });

  test.runIf(hasOtherDevice)('that cannot be rewritten take the whole run back', async () => {
    const [box, out] = [new Sandbox(LINKS), onOtherDevice()];
    const fault = withFault({ before: String.raw`^symlink \S*-link-0$`, action: 'ENOSPC' });
    await box.refuses(`nrename --into ${out} d/link d/s/g`, /all was rolled back/, fault);
    expect(readTree(out)).toEqual({});
  });

  test('a copy that would lead nowhere is refused', async () => {
    await new Sandbox(LINKS).refuses('nrename --copy --into e d/link', /its copy would not lead to f/);
  });
});

describe('a second deal', () => {
  test.for([
    ['2', 'p1/a p1/b p2/c p2/x p3/y p3/z'],
    ['8B', 'p1/a p1/b p2/c p2/x p2/y p2/z'],
  ])('by %s counts what the folders hold', async ([rule, after]) => {
    const box = new Sandbox('p1/a p1/b p2/c x y z');
    await box.ok(`nrename --batch ${rule} --into 'p{batch}' x y z`);
    expect(Object.keys(box.tree())).toEqual(after.split(' '));
  });

  test('of copies is the same deal again, or is refused', async () => {
    const box = new Sandbox();
    const deal = `nrename -R s --copy --skip-identical --sort random --seed 7 --batch train=50%,test=50% --into '{batch}'`;
    expect(await box.ok(`mkdir s; touch s/{1..20}; ${deal} > /dev/null; ${deal}; touch s/{21..40}`)).toBe('');
    await box.refuses(deal, /is from another deal/);
  });

  test.for([
    ['-R .', /in a share already/],
    [`--batch-by '{f1}' new`, /from another deal/],
  ])('with %s could put a picture in the other share, and is refused', async ([args, message]) => {
    await new Sandbox('train/a test/b new').refuses(
      `nrename --batch train=50%,test=50% --into '{batch}' ${args}`,
      message as RegExp,
    );
  });

  test('--per-dir deals each folder by itself', async () => {
    const script = `mkdir -p d/{cat,dog}; touch d/cat/{1..10} d/dog/{1..5}
      nrename -R d --per-dir --batch train=80%,test=20% --into '{batch}/{parent}' | grep ^test`;
    expect(await new Sandbox().ok(script)).toBe(lines('test/cat/9 test/cat/10 test/dog/5'));
  });
});

test.for(['--undo --on-conflict skip', '--undo', '--resume'])(
  '%s --here in the wrong folder closes no run',
  async (action) => {
    const box = new Sandbox('p/a1 p/a2 other/x');
    await box.run('cd p; nrename s/a/b/ a1 a2', withFault({ before: 'rename a2', action: 'SIGKILL' }));
    await box.refuses(`cd other; nrename ${action} --here --run $(nrename --history | cut -f1)`, /./);
    expect(await box.ok('cd p; nrename -q --resume')).toBe(lines('b1 b2'));
  },
);
