#!/usr/bin/env node
import { CommanderError } from 'commander';
import { LiftgenError } from '../errors.js';
import { program } from './program.js';

const USAGE_ERROR = 2;
const INTERRUPTED = 130;

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : USAGE_ERROR;
  else if (error instanceof Error && error.name === 'AbortError') process.exitCode = INTERRUPTED;
  else if (error instanceof LiftgenError) {
    console.error(`liftgen: ${error.message}`);
    process.exitCode = error.exitCode;
  } else throw error;
}
