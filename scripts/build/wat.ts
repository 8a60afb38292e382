import { readFileSync } from 'node:fs';

/** Compiles WebAssembly text to a JavaScript module whose default export is the binary in base64. */
export async function watToModule(path: string): Promise<string> {
  const { default: loadWabt } = await import('wabt');
  const parsed = (await loadWabt()).parseWat(path, readFileSync(path, 'utf8'), { simd: true });
  parsed.validate();
  return `export default '${Buffer.from(parsed.toBinary({}).buffer).toString('base64')}';`;
}
