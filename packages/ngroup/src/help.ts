import type { HelpSettings } from '@npaths/kit/cli';
import type { cli } from './cli.js';

export const help: HelpSettings<typeof cli> = {
  shortList: ['by', 'by-content', 'against', 'invert', 'keep', 'exec', 'recursive'],
  templates: { hasCounter: true, hasBatch: true },
};
