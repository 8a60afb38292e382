import { runCommand } from '@npaths/core/cli/run.js';
import { cli } from './cli.js';
import { rename } from './rename.js';

runCommand(cli, rename);
