import { BLOCK_BYTES as POOLED_BYTES } from '@npaths/core/internal/system';

/** Tests make it tiny, so that line ends, quotes and characters fall across the edges of blocks. */
export const BLOCK_BYTES = Math.max(1, Number(process.env.NPATHS_BLOCK_BYTES) || POOLED_BYTES);
