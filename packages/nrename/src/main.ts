import { runCommand } from '@npaths/kit/cli';
import { cli } from './cli.js';
import { habits } from './habits.js';
import { rename } from './rename.js';

runCommand(cli, rename, habits);
