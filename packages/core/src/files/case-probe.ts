import { opendirSync } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { readNames, statIfExists } from '../paths/inspect.js';

const SAMPLES = 256;
const ASCII_LETTER = /[a-z]/i;

/** Whether a name in the folder also answers to its other case. Gives nothing if no name there can tell. */
export function probeIgnoresCase(prefix: Path, likelyName: Path = ''): boolean | undefined {
  try {
    const isUsable = ASCII_LETTER.test(likelyName) && statIfExists(prefix + likelyName) !== undefined;
    if (isUsable && statIfExists(prefix + inOtherCase(likelyName)) === undefined) return false;
    const sample = sampleName(prefix);
    if (sample === undefined) return undefined;
    const other = inOtherCase(sample);
    if (statIfExists(prefix + other) === undefined) return false;
    const names = readNames(prefix || '.');
    // The sample may have been renamed meanwhile by someone else.
    return names.includes(sample) && !names.includes(other);
  } catch {
    return undefined;
  }
}

/** Some volumes ignore the case of ASCII letters only, so a name that has one is the better sample. */
function sampleName(prefix: Path): Path | undefined {
  const folder = opendirSync(forSystem(prefix || '.'));
  let secondBest: Path | undefined;
  try {
    for (let count = 0; count < SAMPLES; count++) {
      const name = folder.readSync()?.name;
      if (name === undefined) break;
      if (name.includes('\ufffd')) continue;
      if (ASCII_LETTER.test(name)) return name;
      if (secondBest === undefined && inOtherCase(name) !== name) secondBest = name;
    }
    return secondBest;
  } finally {
    folder.closeSync();
  }
}

/** Changes one letter, of those that have exactly one other case. */
function inOtherCase(name: Path): Path {
  const letter = ASCII_LETTER.exec(name)?.[0] ?? [...name].find((one) => swap(one) !== one && swap(swap(one)) === one);
  return letter === undefined ? name : name.replace(letter, swap(letter));
}

function swap(letter: string): string {
  return letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase();
}
