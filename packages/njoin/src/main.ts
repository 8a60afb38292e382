import { runCommand } from '@npaths/kit/cli';
import { cli } from './cli.js';
import { joinFiles } from './join.js';

runCommand(cli, joinFiles);
