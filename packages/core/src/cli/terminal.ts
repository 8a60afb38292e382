import { fstatSync, statSync } from 'node:fs';
import { STDERR } from '../system/io.js';

const DEFAULT_COLUMNS = 80;
const COLOURS = { red: 31, green: 32, dim: 2 };

export function isTerminal(fd: number): boolean {
  try {
    // The tty module takes 3 ms to load, so the cheap answers come first.
    const stats = fstatSync(fd);
    if (!stats.isCharacterDevice() || stats.rdev === statSync('/dev/null').rdev) return false;
    return process.getBuiltinModule('node:tty').isatty(fd);
  } catch {
    return false;
  }
}

export function columnsOf(fd: number): number {
  return (isTerminal(fd) && (fd === STDERR ? process.stderr : process.stdout).columns) || DEFAULT_COLUMNS;
}

/** For text that goes to a terminal. */
export function paint(colour: keyof typeof COLOURS, text: string): string {
  if (text === '' || process.env.NO_COLOR || process.env.TERM === 'dumb') return text;
  return `\x1b[${COLOURS[colour]}m${text}\x1b[0m`;
}
