import { runCommand } from '@npaths/core/internal/cli';
import { cli } from './cli.js';
import { habits } from './habits.js';
import { groupPaths } from './group.js';

runCommand(cli, groupPaths, habits);
