import { runCommand } from '@npaths/core/cli/run.js';
import { cli } from './cli.js';
import { joinFiles } from './join.js';

runCommand(cli, joinFiles);
