// Rewrites the fields of the root package.json that come from the commands.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readManifest, ROOT } from '../workspaces.js';
import { rootFields } from './fields.js';

writeFileSync(join(ROOT, 'package.json'), `${JSON.stringify({ ...readManifest(ROOT), ...rootFields() }, null, 2)}\n`);
