import { runCommand } from '@npaths/kit/cli';
import { cli } from './cli.js';
import { habits } from './habits.js';
import { splitFiles } from './split.js';

runCommand(cli, splitFiles, habits);
