// Internal: for the npaths commands only, and free to change in any release.
export { detached, forSystem, fromBytes, toBytes, wholeCharacterLength, type Path } from './bytes.js';
export { Disk, type Located, type Place } from './disk.js';
export {
  causeOf,
  errorCode,
  NpathsError,
  onPath,
  pathError,
  plural,
  Problems,
  shown,
  withCommas,
  withPath,
} from './errors.js';
export { Folder, nearestPresent } from './folder.js';
export { hashBytes } from './hash-index.js';
export { FileSet, foldPath, identityOf, isSameFile, type FileRef } from './identity.js';
export { leadsToFolder, lstatIfExists, readNames, realPath } from './inspect.js';
export { whyUnusable } from './name-check.js';
export {
  asDir,
  extensionStart,
  isPassedOver,
  isSpecialName,
  nameStart,
  numberedName,
  pathOf,
  splitPath,
  withoutTrailingSlash,
  type Spelled,
} from './name.js';
export { sortByBytes, sortNaturally } from './natural-order.js';
export { PlaceMap } from './place-map.js';
export { CONTROL_BY_LETTER, display, isPrintable, literalPattern, quoteForShell, quoteWithEscapes } from './quote.js';
