import type { HelpSettings } from '@npaths/kit/cli';
import type { cli } from './cli.js';

export const help: HelpSettings<typeof cli> = {
  shortList: ['output', 'by', 'bytes', 'lines', 'header', 'csv', 'on', 'paste', 'force', 'dry-run'],
  templates: { hasCounter: true, hasKey: true },
};
