import type { HelpSettings } from '@npaths/kit/cli';
import type { cli } from './cli.js';

export const help: HelpSettings<typeof cli> = {
  shortList: ['by', 'by-content', 'each', 'against', 'invert', 'min', 'skip', 'exec', 'recursive', 'exclude'],
  templates: { hasCounter: true },
};
