import { platform } from '../platform/index.js';

/** To be deleted: use `platform.listFast`. */
export const listPacked = platform.listFast;
