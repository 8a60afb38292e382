import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

// Starts the bundle that lies beside this file from V8's bytecode, which saves a third of a short run. As Python
// does, it keeps the bytecode beside the code, where only those can write who could change the code too.

/** Set by the bundler. V8 itself would take the bytecode of any other code of the same length. */
declare const NPATHS_BUNDLE_HASH: string;

const bundle = `${__dirname}/command.cjs`;
const cache = `${__dirname}/${NPATHS_BUNDLE_HASH}-${process.version}-${process.arch}.cache`;
const source = `(function (require, __filename) {${readFileSync(bundle, 'utf8')}\n})`;

const script = new Script(source, { filename: bundle, cachedData: readCache() ?? writeCache() });
(script.runInThisContext() as (load: NodeJS.Require, filename: string) => void)(require, bundle);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

function writeCache(): undefined {
  const temporary = `${cache}.${process.pid}.cache`;
  try {
    accessSync(__dirname, constants.W_OK);
  } catch {
    return;
  }
  try {
    const { setFlagsFromString } = process.getBuiltinModule('node:v8');
    setFlagsFromString('--no-lazy');
    const compiled = new Script(source, { filename: bundle });
    // V8 accepts bytecode only under the flags that were in force when it was saved.
    setFlagsFromString('--lazy');
    writeFileSync(temporary, compiled.createCachedData(), { flush: true });
    renameSync(temporary, cache);
  } catch {
    rmSync(temporary, { force: true });
  }
}
