import { runCommand } from '@npaths/core/cli/run.js';
import { cli } from './cli.js';
import { groupPaths } from './group.js';

runCommand(cli, groupPaths);
