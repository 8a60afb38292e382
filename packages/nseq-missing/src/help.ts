import type { HelpSettings } from '@npaths/kit/cli';
import type { cli } from './cli.js';

export const help: HelpSettings<typeof cli> = {
  shortList: ['first', 'last', 'step', 'as', 'print', 'match', 'recursive'],
  templates: {},
};
