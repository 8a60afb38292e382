// The variables that come from photos, videos and audio, and what on a card is none of those.
export { noteClutter, withoutClutter } from './clutter.js';
export { Metadata } from './metadata.js';
export { METADATA_VARIABLES, metadataVariables } from './variables.js';
