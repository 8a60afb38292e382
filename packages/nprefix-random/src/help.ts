import type { HelpSettings } from '@npaths/kit/cli';
import type { cli } from './cli.js';

export const help: HelpSettings<typeof cli> = {
  shortList: ['length', 'unique', 'strip', 'dry-run', 'undo', 'recursive', 'exclude'],
  templates: {},
};
