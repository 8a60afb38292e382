import type { HelpSettings } from '@npaths/kit/cli';
import type { cli } from './cli.js';
import { METADATA_VARIABLES } from './metadata/index.js';

export const help: HelpSettings<typeof cli> = {
  shortList: ['to', 'into', 'copy', 'on-conflict', 'dry-run', 'undo', 'recursive', 'exclude', 'match'],
  templates: { hasCounter: true, extras: METADATA_VARIABLES },
};
