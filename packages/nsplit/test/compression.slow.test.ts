import { describe, expect, test } from 'vitest';
import { lines, Sandbox } from '#support/sandbox';
import { has } from '#support/system';

/** A command line that finds Node, and no other program but those in $T/bin. */
const withoutPrograms = (args: string) =>
  `mkdir -p $T/bin; ln -sf "$(command -v node)" $T/bin; nsplit=$(command -v nsplit); PATH=$T/bin $nsplit ${args}`;

describe.for([
  ['xz', 'xz'],
  ['zstd', 'zst'],
  ['bzip2', 'bz2'],
])('%s', ([program, extension]) => {
  test.runIf(has(program))('is read, and written in pieces, also from several streams and to any folder', async () => {
    const box = new Sandbox();
    await box.ok(
      `{ seq 1500 | ${program}; seq 1501 2000 | ${program}; } > f.${extension}
      nsplit -l 1200 --into=$'-\\xe9' f.${extension} > /dev/null
      NPATHS_BLOCK_BYTES=8 nsplit -l 1200 f.${extension} | njoin --lines | cmp - <(seq 2000)
      ${program} -dc < f_1.${extension} | cmp - <(seq 1200)
      ${program} -dc < $'-\\xe9'/f_2.${extension} | cmp - <(seq 1201 2000)`,
    );
    expect(Object.keys(box.tree())).toHaveLength(5);
  });

  test.runIf(has(program))('that is cut short or followed by other data leaves nothing', async () => {
    const box = new Sandbox();
    await box.ok(`seq 200000 | ${program} -1 > $T/whole; head -c -9 $T/whole > cut; cat $T/whole - <<< more > long`);
    await box.refuses('nsplit -l 50000 cut', new RegExp(`cut: the ${program} data is truncated`));
    await box.refuses('nsplit -l 50000 long', /long: (the .* damaged|has other data)/);
  });
});

test.runIf(has('xz'))('a program that is missing or fails is named, and nothing is left', async () => {
  const box = new Sandbox({ f: 'a\nb\n' });
  await box.ok('xz -k f');
  await box.refuses(withoutPrograms('f.xz'), /f.xz: reading it needs the program xz, which was not found/);
  await box.refuses(withoutPrograms(`-l 1 --to '{n}.xz' f`), /1.xz: writing it needs the program xz.*xz-utils/);
  await box.ok(`printf '#!/bin/sh\\necho broken >&2; exit 3\\n' > $T/bin/xz; chmod +x $T/bin/xz`);
  await box.refuses(withoutPrograms(`-l 1 --to '{n}.xz' f`), /1.xz: xz failed with exit status 3 \(broken\)/);
});

test.runIf(has('zstd'))('many compressed parts take few starts of the program, and stay private', async () => {
  const box = new Sandbox();
  const output = await box.ok(
    `{ echo k; seq 300; } > t; chmod 600 t; mkdir $T/bin
    printf '#!/bin/sh\\necho >> $T/starts; exec %s "$@"\\n' "$(command -v zstd)" > $T/bin/zstd; chmod +x $T/bin/zstd
    PATH=$T/bin:$PATH nsplit --by-column k --to '{key}.zst' t > /dev/null
    test "$(wc -l < $T/starts)" -le 4; zstd -dc 300.zst; stat -c %a 300.zst`,
  );
  expect(output).toBe(lines('k 300 600'));
  expect(Object.keys(box.tree())).toHaveLength(301);
});

test.runIf(has('xz'))('a signal ends the compressor too, and nothing is left', async () => {
  const box = new Sandbox({ f: 'a\nb\n' });
  const script = `mkdir $T/bin; printf '#!/bin/sh\necho $$ > $T/pid; exec sleep 600\n' > $T/bin/xz; chmod +x $T/bin/xz
    PATH=$T/bin:$PATH nsplit --to '{n}.xz' f &
    until test -s $T/pid; do sleep 0.02; done; kill -TERM $!; wait $! || echo $?; kill -0 $(cat $T/pid) || echo ended`;
  expect(await box.ok(script)).toBe(lines('143 ended'));
  expect(box.tree()).toEqual({ f: 'a\nb\n' });
});
