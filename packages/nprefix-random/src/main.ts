import { runCommand } from '@npaths/kit/cli';
import { cli } from './cli.js';
import { prefixRandomly } from './prefix.js';

runCommand(cli, prefixRandomly);
