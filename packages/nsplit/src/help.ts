import type { HelpSettings } from '@npaths/kit/cli';
import type { cli } from './cli.js';

export const help: HelpSettings<typeof cli> = {
  shortList: ['lines', 'bytes', 'parts', 'at', 'by-column', 'csv', 'to', 'into', 'dry-run'],
  templates: { hasCounter: true, hasKey: true },
};
