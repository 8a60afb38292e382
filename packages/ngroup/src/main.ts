import { runCommand } from '@npaths/kit/cli';
import { cli } from './cli.js';
import { habits } from './habits.js';
import { groupPaths } from './group.js';

runCommand(cli, groupPaths, habits);
