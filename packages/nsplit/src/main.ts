import { runCommand } from '@npaths/kit/cli';
import { cli } from './cli.js';
import { splitFiles } from './split.js';

runCommand(cli, splitFiles);
