// Rewrites the picture of a dry run in docs/.
import { writeFileSync } from 'node:fs';
import { drawDryRun, PICTURE } from './dry-run.js';

writeFileSync(PICTURE, drawDryRun());
