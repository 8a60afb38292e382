import type * as Crypto from 'node:crypto';
import type * as Zlib from 'node:zlib';

// Loading any of these takes a noticeable part of a short run, so each is loaded by the code that needs it.

export const loadCrypto = (): typeof Crypto => process.getBuiltinModule('node:crypto');

export const loadZlib = (): typeof Zlib => process.getBuiltinModule('node:zlib');

/** Loads a dependency, or a file beside the bundle, from synchronous code. */
export function loadPackage<T>(name: string): T {
  return process.getBuiltinModule('node:module').createRequire(import.meta.filename)(name) as T;
}

/** A function that computes its result on the first call only. */
export function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}
