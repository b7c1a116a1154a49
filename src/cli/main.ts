#!/usr/bin/env node
import { reportFailure } from './failure.js';
import { program } from './program.js';
import { watchOutput } from './terminal.js';

watchOutput();
process.on('uncaughtException', (error) => process.exit(reportFailure(error)));

try {
  await program.parseAsync();
} catch (error) {
  // Commander throws after --help too, which must not hide that the help could not be printed.
  process.exitCode = reportFailure(error) || process.exitCode;
}
