// System calls, concurrency and other programs.
// Internal: for the npaths commands only, and free to change in any release.
export { platform } from '../platform/index.js';
export { checkMemory, checkMemoryForFile, checkMemorySoFar, keepHeapSmall, MANY_FILES } from '../platform/memory.js';
export { BLOCK_BYTES, giveBackBlock, takeBlock, withBlock } from './blocks.js';
export { getOrAdd, groupBy } from './collections.js';
export { forEachConcurrently, setJobs } from './concurrency.js';
export {
  digestFile,
  haveSameBytes,
  READ_FLAGS,
  readAt,
  withOpenFile,
  writeAt,
  type OnBytes,
  type OpenFile,
} from './content.js';
export { blockingFileSystem, fileSystemAt, type FileSystem } from './file-system.js';
export { forEachBlock, readFully, STDERR, STDIN, STDOUT, tryTo, withFile, writeFully } from './io.js';
export { loadCrypto, loadPackage, loadZlib, once } from './lazy.js';
export { skipKoffiExitHandler } from './libc.js';
export { checkArguments, runProgram, runQuietly, startProgram, type ProgramResult, type Stream } from './program.js';
export { createRandom, DIGITS_AND_LETTERS, randomText, type Random } from './random.js';
export { didYouMean } from './suggest.js';
export { BatchSync, syncFolders } from './sync.js';
export { unwatched, type Watcher } from './watcher.js';
