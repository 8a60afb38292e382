import type { Path } from '../../paths/bytes.js';
import { once } from '../../system/lazy.js';
import { libcFunction, nativeFunction, systemError, type LibcFunction } from '../../system/libc.js';

const LIBRARY = 'kernel32.dll';
const ERROR_SHARING_VIOLATION = 32;

// koffi keeps the value from being overwritten between two calls, and passes it on from the thread pool.
const getLastError = once(() => kernel32Query('uint32_t __stdcall GetLastError()'));

// node.exe exports libuv's functions.
const translateError = once(() => nativeFunction(null, 'int uv_translate_sys_error(int)'));

/** The HANDLE behind one of Node's descriptors. */
export const handleOf = once(() => libcFunction('intptr_t uv_get_osfhandle(int)'));

/** A function that returns 0 when it fails. This one then throws the error that `fs` would. */
export function kernel32Function(declaration: string): LibcFunction | undefined {
  // Binding a function may change the last error, so these two are bound before any call.
  const [lastError, translate] = [getLastError(), translateError()];
  if (!lastError || !translate) return undefined;
  return nativeFunction(LIBRARY, declaration, (result, name) => {
    if (result !== 0) return undefined;
    const number = lastError();
    const error = systemError(translate(number), name);
    if (number !== ERROR_SHARING_VIOLATION) return error;
    return Object.assign(error, { errno: undefined, message: 'another program has it open' });
  });
}

/** A function whose result the caller judges. */
export function kernel32Query(declaration: string): LibcFunction | undefined {
  return nativeFunction(LIBRARY, declaration);
}

/** The form that Node uses too: it may pass 260 characters, and Windows changes nothing in it. */
export function longPath(path: Path): string {
  return process.getBuiltinModule('node:path').toNamespacedPath(path || '.');
}
