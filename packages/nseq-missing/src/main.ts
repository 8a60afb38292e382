import { runCommand } from '@npaths/core/internal/cli';
import { cli } from './cli.js';
import { habits } from './habits.js';
import { findMissing } from './missing.js';

runCommand(cli, findMissing, habits);
