// A caller in JavaScript can pass anything. A wrong option must not be passed over, as files would move regardless.
import { fileURLToPath } from 'node:url';
import { CONFLICT_POLICIES } from '../moves/plan/conflicts.js';
import { canonical, fromBytes, type Path } from '../paths/bytes.js';
import { onPath } from '../paths/errors.js';
import { realPath } from '../paths/inspect.js';
import { pathRules } from '../paths/rules.js';

/** A string, the bytes of a path, or a `file:` URL. */
export type PathLike = Path | Uint8Array | URL;

type Check = readonly [expected: string, isValid: (value: unknown) => boolean];

const BOOLEAN: Check = ['true or false', (value) => typeof value === 'boolean'];

const OPTIONS = new Map<string, Check>([
  ['onConflict', [`one of ${CONFLICT_POLICIES.join(', ')}`, (value) => CONFLICT_POLICIES.includes(value as never)]],
  ['copy', BOOLEAN],
  ['link', BOOLEAN],
  ['journal', BOOLEAN],
  ['nul', BOOLEAN],
  ['label', ['a string', (value) => typeof value === 'string']],
  ['cwd', ['a string, a Buffer or a file: URL', isPathLike]],
  ['signal', ['an AbortSignal', (value) => value instanceof AbortSignal]],
  ['onProgress', ['a function', (value) => typeof value === 'function']],
]);

/** `known` are the options that the function takes. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  if (!isPlainObject(options)) throw wrongArgument('options', 'an object', options);
  for (const [name, value] of Object.entries(options)) {
    const check = OPTIONS.get(name);
    if (check !== undefined && (value === undefined || value === null)) continue;
    if (check === undefined || !known.includes(name))
      throw new TypeError(`options.${name} is not known to this function; use ${known.join(', ')}`);
    if (!check[1](value)) throw wrongArgument(`options.${name}`, check[0], value);
  }
}

export function isPlainObject(value: unknown): value is object {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** As the caller wrote it, whatever the system's separator is. */
export function toText(path: unknown, name: string): Path {
  if (!isPathLike(path)) throw wrongArgument(name, 'a string, a Buffer or a file: URL', path);
  if (typeof path === 'string') return path;
  return path instanceof URL ? fileURLToPath(path) : fromBytes(path);
}

export function toPath(path: unknown, name: string): Path {
  return pathRules.fromNative(canonical(toText(path, name)));
}

/** The real path of `options.cwd`, if that is given. */
export function folderOf({ cwd }: { readonly cwd?: PathLike }): Path | undefined {
  if (cwd === undefined || cwd === null) return undefined;
  const folder = toPath(cwd, 'options.cwd');
  return onPath(folder, () => realPath(`${folder || '.'}/`));
}

export function wrongArgument(name: string, expected: string, value: unknown): TypeError {
  const { inspect } = process.getBuiltinModule('node:util');
  const given = value instanceof URL ? value.href : inspect(value, { depth: 0, maxArrayLength: 3, breakLength: 200 });
  return new TypeError(`${name} must be ${expected}, not ${given}`);
}

function isPathLike(value: unknown): value is PathLike {
  return (
    typeof value === 'string' || value instanceof Uint8Array || (value instanceof URL && value.protocol === 'file:')
  );
}
