import { win32 } from 'node:path';
import { describe, expect, test } from 'vitest';
import { linuxPaths, macosPaths, windowsPaths } from '../../src/paths/rules.js';

describe('Windows', () => {
  const windows = windowsPaths((path) => win32.resolve(/^d:/i.test(path) ? 'D:\\' : 'C:\\work\\here', path));

  test.for([
    ['sub\\a.txt', 'sub/a.txt', ''],
    ['sub/x\\a.txt', 'sub/x/a.txt', ''],
    ['C:\\a', 'C:/a', 'C:/'],
    ['C:a.txt', 'C:/work/here/a.txt', 'C:/'],
    ['D:a\\', 'D:/a/', 'D:/'],
    ['D:', 'D:/', 'D:/'],
    ['\\a', '/a', '/'],
    ['\\\\server\\share', '//server/share/', '//server/share/'],
    ['\\\\server\\share\\a', '//server/share/a', '//server/share/'],
    ['\\\\?\\C:\\a', 'C:/a', 'C:/'],
    ['\\\\?\\UNC\\server\\share\\a', '//server/share/a', '//server/share/'],
    ['\\\\?\\Volume{1}\\a', '//?/Volume{1}/a', '//?/Volume{1}/'],
    ['ab:c', 'ab:c', ''],
  ])('%s is read as %s', ([native, path, root]) => {
    expect([windows.fromNative(native), windows.rootOf(path), windows.fromNative(path)]).toEqual([path, root, path]);
  });

  test('.. is taken off the text, and never leaves a share', () => {
    expect(['link/../a/', '..\\', '//server/share/../a', 'a..b/'].map(windows.asLookedUp)).toEqual([
      'C:/work/here/a',
      'C:/work',
      '//server/share/a',
      'a..b/',
    ]);
  });

  test.for([...'<>:"|?*\\\t\udce9', 'a.', 'a ', 'CON', 'con.txt', 'Nul .tar.gz', 'COM1.x', 'lpt²', 'CONIN$'])(
    '%j is forbidden',
    (name) => expect(windows.whyForbidden(name)).toContain('Windows'),
  );

  test.for(['console.txt', 'a.con', 'COM10', '.a', ' a', "it's [1] & 100%.txt", '😀💩'])('%j is allowed', (name) =>
    expect(windows.whyForbidden(name)).toBeUndefined(),
  );

  test.for([
    ['x\\..\\..\\up.csv', '\0.csv', 'x_.._.._up.csv'],
    ['C:/a', '\0/a', 'C_/a'],
    ['C:/out/10:30?', 'C:/out/\0', 'C:/out/10_30_'],
    ['../Inc./CON.csv', '../\0/\0.csv', '../Inc_/CON_.csv'],
    ['con_1.csv', '\0_\0.csv', 'con_1.csv'],
    ['a.', '\0.', 'a.'],
    ['CON.txt', 'CON.\0', 'CON.txt'],
    ['a:b?', '\0:\0', 'a:b?'],
  ])('values in %j, typed as %j, give %j', ([path, typed, mended]) => {
    expect(windows.mendValues(path, typed)).toBe(mended);
  });
});

test('on Linux and macOS, a backslash and a colon are ordinary characters', () => {
  for (const rules of [linuxPaths, macosPaths]) {
    const name = 'C:\\a\\..\\CON.';
    expect([rules.fromNative(name), rules.asLookedUp(name), rules.mendValues(name, '\0')]).toEqual([name, name, name]);
    expect([rules.rootOf(name), rules.whyForbidden(name)]).toEqual(['', undefined]);
  }
});

test('macOS takes only UTF-8, and both forms of an accent for one name', () => {
  expect(macosPaths.normalize('e\u0301')).toBe(macosPaths.normalize('é'));
  expect(macosPaths.whyForbidden('caf\udce9')).toContain('UTF-8');
  expect(macosPaths.mendValues('caf\udce9💩', '\0')).toBe('caf_💩');
});
