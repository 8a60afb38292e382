import { once } from '@npaths/core/internal/system';
import newlines from './newlines.wat';

export interface Simd {
  readonly memory: { readonly buffer: ArrayBuffer };
  scan(at: number, end: number, limit: number): number;
  found(): number;
}

// Node's own types do not declare it.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: Simd };
};

let loaded: Simd | undefined;

export const simdIfLoaded = (): Simd | undefined => loaded;

/** Nothing if WebAssembly cannot run, as under `ulimit -v` or `--jitless`. */
export const loadSimd = once((): Simd | undefined => {
  try {
    return (loaded = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(newlines, 'base64'))).exports);
  } catch {
    return undefined;
  }
});
