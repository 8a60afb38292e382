import type { HelpSettings } from '@npaths/core/internal/cli';
import type { cli } from './cli.js';
import { metadataVariables } from './metadata/variables.js';
import { Pairs } from './pairs.js';

export const help: HelpSettings<typeof cli> = {
  shortList: ['to', 'into', 'copy', 'on-conflict', 'dry-run', 'undo', 'recursive', 'exclude', 'match'],
  templates: { hasCounter: true, extras: metadataVariables(new Pairs()) },
};
