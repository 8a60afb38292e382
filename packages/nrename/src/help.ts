import type { HelpSettings } from '@npaths/kit/cli';
import type { cli } from './cli.js';
import { METADATA_VARIABLES } from './metadata/variables.js';
import { LISTED_HELP } from './rules/names.js';

export const help: HelpSettings<typeof cli> = {
  shortList: ['to', 'into', 'copy', 'dry-run', 'undo', 'recursive'],
  templates: { hasCounter: true, hasBatch: true, extras: [LISTED_HELP, ...METADATA_VARIABLES] },
};
