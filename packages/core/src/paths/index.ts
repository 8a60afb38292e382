// Paths as bytes: lists, quoting, order, walks, file identity and errors.
// Internal: for the npaths commands only, and free to change in any release.
export {
  asLatin1,
  canonical,
  detached,
  forSystem,
  fromBytes,
  toBytes,
  wholeCharacterLength,
  type Path,
} from './bytes.js';
export { Disk, type Located, type Place } from './disk.js';
export {
  causeOf,
  errorCode,
  isBug,
  missingCause,
  namePaths,
  NpathsError,
  onPath,
  pathError,
  plural,
  Problems,
  shown,
  withCommas,
  withPath,
} from './errors.js';
export { FILE_TYPES, filterPaths, PathFilter } from './filter.js';
export { Folder, nearestPresent, prefixFrom, useRelativePaths } from './folder.js';
export { compileExclusions } from './glob.js';
export {
  FileIndex,
  foldPath,
  isSurelySameFile,
  mayBeSameCopy,
  mayBeSameFile,
  type ExaminedFile,
  type FileRef,
} from './identity.js';
export { isMissing, leadsToFolder, readLink, readNames, readNamesAsStored, realPath, statIfExists } from './inspect.js';
export { createKeptCopyTest, withParents, type NotKept } from './kept-copy.js';
export { checkPathLength, ListParser, type PathList, type RecordTaker } from './list.js';
export { whyUnusable, whyUnwritable } from './name-check.js';
export {
  APPLE_DOUBLE_PREFIX,
  asDir,
  extensionStart,
  isAbsolute,
  isAppleDouble,
  isPassedOver,
  isRoot,
  isSpecialName,
  nameStart,
  notAnOption,
  numberedName,
  pathOf,
  splitPath,
  withoutTrailingSlash,
  type Spelled,
} from './name.js';
export { sortByBytes, sortNaturally } from './natural-order.js';
export { PlaceMap } from './place-map.js';
export {
  CONTROL_BY_LETTER,
  display,
  escapeUnprintable,
  isPrintable,
  literalPattern,
  quoteForShell,
  quoteWithEscapes,
} from './quote.js';
export { DEVICE_NAME, pathRules } from './rules.js';
export { forEachExpanded, isHidden, type WalkOptions } from './walk.js';
export { expandWildcards } from './wildcards.js';
