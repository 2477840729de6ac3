// Stands in for the package `process`, whose nextTick waits for a timer.
import { process } from './globals.js';

export = process;
