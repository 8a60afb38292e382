import { runCommand } from '@npaths/core/cli/run.js';
import { cli } from './cli.js';
import { splitFiles } from './split.js';

runCommand(cli, splitFiles);
