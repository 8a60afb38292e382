import { runCommand } from '@npaths/core/internal/cli';
import { cli } from './cli.js';
import { groupPaths } from './group.js';

runCommand(cli, groupPaths);
