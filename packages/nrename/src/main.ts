import { runCommand } from '@npaths/kit/cli';
import { cli } from './cli.js';
import { rename } from './rename.js';

runCommand(cli, rename);
