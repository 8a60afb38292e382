import { runCommand } from '@npaths/core/internal/cli';
import { cli } from './cli.js';
import { findMissing } from './missing.js';

runCommand(cli, findMissing);
