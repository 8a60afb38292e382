// What differs between operating systems: one interface, and a folder for each system. posix/ serves Linux and macOS.
import { linux } from './linux/index.js';
import { macos } from './macos/index.js';
import type { Platform } from './platform.js';
import { windows } from './windows/index.js';

const PLATFORMS: Partial<Record<NodeJS.Platform, Platform>> = { darwin: macos, win32: windows };

/** The system that this runs on. */
export const platform: Platform = PLATFORMS[process.platform] ?? linux;
