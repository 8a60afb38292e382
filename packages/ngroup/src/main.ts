import { runCommand } from '@npaths/kit/cli';
import { cli } from './cli.js';
import { groupPaths } from './command/group.js';

runCommand(cli, groupPaths);
