import * as bytes from '../paths/bytes.js';
import type { Path } from '../paths/bytes.js';
import * as list from '../paths/list.js';
import * as quote from '../paths/quote.js';
import { checkOptions, toText, wrongArgument, type PathLike } from './arguments.js';

/**
 * Reads any bytes as a path, without loss.
 *
 * @example
 * const names = readdirSync('.', 'buffer').map(fromBytes);
 */
export function fromBytes(input: Uint8Array): Path {
  if (!ArrayBuffer.isView(input)) throw wrongArgument('bytes', 'a Buffer or a Uint8Array', input);
  return bytes.fromBytes(input);
}

/**
 * The bytes that a path stands for.
 *
 * @example
 * readFileSync(toBytes(path));
 */
export function toBytes(path: PathLike): Buffer {
  return bytes.toBytes(toText(path, 'path'));
}

/**
 * Reads a NUL- or line-delimited list, as Unix or Windows tools write it. `nul` forces NUL.
 *
 * @example
 * const { paths } = parseList(execFileSync('find', ['.', '-print0']));
 */
export function parseList(input: Uint8Array | string, options: { readonly nul?: boolean } = {}): list.PathList {
  if (typeof input !== 'string' && !(input instanceof Uint8Array))
    throw wrongArgument('list', 'a Buffer, a Uint8Array or a string', input);
  // In `list.map(fn)`, the second argument is an index and no options object.
  if (typeof options !== 'number') checkOptions(options, ['nul']);
  return list.parseList(typeof input === 'string' ? bytes.toBytes(input) : input, options);
}

/**
 * One word that bash and zsh read back to the same bytes.
 *
 * @example
 * quoteForShell('a b'); // 'a b', with the quotes
 */
export function quoteForShell(path: PathLike): string {
  return quote.quoteForShell(toText(path, 'path'));
}
