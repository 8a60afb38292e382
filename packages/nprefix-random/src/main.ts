import { runCommand } from '@npaths/core/internal/cli';
import { cli } from './cli.js';
import { habits } from './habits.js';
import { prefixRandomly } from './prefix.js';

runCommand(cli, prefixRandomly, habits);
