import { platform, STDERR, STDOUT, writeFully } from '@npaths/core/internal';

export const COLOUR_MODES = ['auto', 'always', 'never'] as const;

export type ColourMode = (typeof COLOUR_MODES)[number];

const DEFAULT_COLUMNS = 80;
const STYLES = { red: 31, green: 32, dim: 2, bold: 1 };

const terminals: boolean[] = [];
let colourMode: ColourMode = 'auto';

export function isTerminal(fd: number): boolean {
  return (terminals[fd] ??= process.getBuiltinModule('node:tty').isatty(fd));
}

/** Writes to stdout or stderr. */
export function writeToStream(fd: number, bytes: Uint8Array): void {
  if (isTerminal(fd)) platform.writeToTerminal(fd, bytes);
  else writeFully(fd, bytes);
}

export function columnsOf(fd: number): number {
  return (isTerminal(fd) && (fd === STDERR ? process.stderr : process.stdout).columns) || DEFAULT_COLUMNS;
}

/** Sets what `--color` asked for. */
export function setColourMode(mode: ColourMode = 'auto'): void {
  colourMode = mode === 'auto' && (process.env.NO_COLOR || process.env.TERM === 'dumb') ? 'never' : mode;
}

export function usesColour(fd: number): boolean {
  return colourMode === 'auto' ? isTerminal(fd) : colourMode === 'always';
}

/** Styles text that goes to `fd`, if colour is on there. */
export function paint(style: keyof typeof STYLES, text: string, fd: number = STDOUT): string {
  return text !== '' && usesColour(fd) ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}
