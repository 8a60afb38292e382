// Choosing, ordering and grouping the listed paths.
export { compileBatches, type Batcher } from './batch.js';
export { groupByTemplate, type Group } from './group.js';
export {
  commonFolderLength,
  FEW_NAMES,
  inGivenOrder,
  isByName,
  refuseUnlessByName,
  withNumbersInOrder,
} from './list-order.js';
export { ListedPaths } from './listed-paths.js';
export { Selection } from './select.js';
