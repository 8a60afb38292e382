import { runCommand } from '@npaths/core/internal/cli';
import { cli } from './cli.js';
import { splitFiles } from './split.js';

runCommand(cli, splitFiles);
