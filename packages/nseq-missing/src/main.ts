import { runCommand } from '@npaths/kit/cli';
import { cli } from './cli.js';
import { habits } from './habits.js';
import { findMissing } from './missing.js';

runCommand(cli, findMissing, habits);
