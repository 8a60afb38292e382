import { runCommand } from '@npaths/kit/cli';
import { cli } from './cli.js';
import { findMissing } from './missing.js';

runCommand(cli, findMissing);
