import { runCommand } from '@npaths/core/cli/run.js';
import { cli } from './cli.js';
import { findMissing } from './missing.js';

runCommand(cli, findMissing);
