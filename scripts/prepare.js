// Plain JavaScript, because a global install from git runs it before any build tool is installed.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// The outer npm's settings would make the inner one install globally too.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|prefix|install.links)$/i.test(name)),
);
const npm = (...args) =>
  execFileSync('npm', args, { stdio: ['ignore', 2, 2], env: { ...env, TURBO_TELEMETRY_DISABLED: '1' } });

if (!existsSync('node_modules/.bin/turbo')) npm('ci', '--ignore-scripts', '--include=dev');
npm('run', '--silent', 'build');
