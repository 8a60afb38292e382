import { runCommand } from '@npaths/core/cli/run.js';
import { cli } from './cli.js';
import { prefixRandomly } from './prefix.js';

runCommand(cli, prefixRandomly);
