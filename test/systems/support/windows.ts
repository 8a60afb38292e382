import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { ROOT } from '#support/sandbox';
import { has } from '#support/system';
import { COMMANDS } from '../../../scripts/workspaces';
import { runProgram, type System } from './box';

const isWindows = process.platform === 'win32';

/** `NPATHS_WINDOWS_NODE` is the folder of a Node for Windows, with node.exe and npm.cmd. */
const nodeFolder = isWindows ? dirname(process.execPath) : process.env.NPATHS_WINDOWS_NODE;

export const hasWindows = isWindows || (has('wine') && existsSync(join(nodeFolder ?? '/none', 'node.exe')));

export interface Windows extends System {
  /** What starts cmd.exe on a batch file. */
  readonly cmd: string[];
}

/** Windows itself or a fresh Wine, with all commands installed from their tarballs by npm for Windows. */
export function useWindows(): Windows {
  const top = join(realpathSync(tmpdir()), `npaths-windows-${process.pid}`);
  const [prefix, cache] = [join(top, 'npm'), join(top, 'cache')];
  const native = (path) => (isWindows || !path.startsWith('/') ? path : `Z:${path.replaceAll('/', '\\')}`);
  const wine = isWindows ? [] : ['wine'];
  const path = [prefix, nodeFolder ?? ''].map(native).join(';');
  const env = isWindows
    ? { PATH: `${path};${process.env.PATH}` }
    : {
        ...{ WINEPREFIX: join(top, 'wine'), WINEPATH: path, WINEDEBUG: '-all', LC_ALL: 'C.UTF-8' },
        // Without these, Wine asks to download Mono and Gecko, and opens windows.
        ...{ WINEDLLOVERRIDES: 'mscoree=;mshtml=', DISPLAY: undefined, NODE_EXTRA_CA_CERTS: undefined },
      };
  const run = async (argv: string[], runEnv: object = env) => {
    const { status, stdout, stderr } = await runProgram(argv, top, { cwd: top, env: { ...runEnv } });
    expect(status, `${argv.join(' ')}\n${stdout}${stderr}`).toBe(0);
    return stdout.trim();
  };
  const hostNpm = (...args) => run([...(isWindows ? ['cmd', '/c'] : []), 'npm', ...args], {});

  beforeAll(async () => {
    mkdirSync(top);
    const packed = await hostNpm('pack', '--ignore-scripts', ...COMMANDS.map((name) => join(ROOT, 'packages', name)));
    // Each is installed under its command's name, whatever the package is called.
    const tarballs = packed.split(/\r?\n/).map((tarball, index) => `${COMMANDS[index]}@file:${tarball}`);
    const install = ['install', '--ignore-scripts', '--no-audit', '--no-fund', ...tarballs];
    if (!isWindows) {
      await run(['wine', 'wineboot', '--init']);
      await run(['wine', 'winecfg', '-v', 'win10']);
      await run(['wineserver', '--wait']);
      // Without a server and services that stay, each start takes seconds.
      await run(['wineserver', '--persistent']);
      await run(['wine', 'wineboot']);
      // This machine's npm does the downloading, as it has the proxy and the certificates.
      await hostNpm(
        ...install,
        '--os=win32',
        '--cpu=x64',
        '--cache',
        cache,
        '--prefix',
        mkdtempSync(join(top, 'fill-')),
      );
      install.push('--offline', '--cache', native(cache), '--registry', await hostNpm('config', 'get', 'registry'));
    }
    await run([...wine, 'cmd', '/c', 'npm', ...install, '--global', '--prefix', native(prefix)]);
    // npm's shims leave their batch file by a goto that fails. Windows then runs the rest of the line, but Wine does not.
    for (const shim of isWindows ? [] : COMMANDS.map((name) => join(prefix, `${name}.cmd`)))
      writeFileSync(shim, readFileSync(shim, 'utf8').replace(/endLocal & goto #_undefined_#.*?%COMSPEC% & /, ''));
  }, 600_000);

  afterAll(() => {
    try {
      if (!isWindows)
        execFileSync('sh', ['-c', 'wineserver --kill; wineserver --wait'], { env: { ...process.env, ...env } });
    } finally {
      rmSync(top, { recursive: true, force: true });
    }
  });

  const node = [...wine, join(nodeFolder ?? '', 'node.exe')];
  return { node, cmd: [...wine, 'cmd', '/d', '/c'], env, preload: [], packages: join(prefix, 'node_modules'), native };
}
