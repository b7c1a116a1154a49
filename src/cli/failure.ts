// How each kind of error ends a command.
import { inspect } from 'node:util';
import { CommanderError } from 'commander';
import { LiftgenError } from '../errors.js';
import { sayStopped, STOPPED } from './stop.js';

const USAGE_ERROR = 2;
/** EX_SOFTWARE of sysexits.h. A script must not take a fault in liftgen for a check that failed. */
const INTERNAL_ERROR = 70;
const MAX_MESSAGE = 200;

function describeFault(error: unknown): string {
  const [message] = (error instanceof Error ? `${error.name}: ${error.message}` : inspect(error)).split('\n');
  return [
    `liftgen: unexpected error: ${message.slice(0, MAX_MESSAGE)}`,
    "This is a bug. Please report it to liftgen's maintainers, with the command, its input files, liftgen --version,",
    'and what the command prints with LIFTGEN_DEBUG=1 in its environment.',
    ...(process.env.LIFTGEN_DEBUG ? [inspect(error)] : []),
  ].join('\n');
}

/** Tells the user what went wrong, and gives the exit status. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : USAGE_ERROR;
  if (error instanceof Error && error.name === 'AbortError') {
    sayStopped();
    return STOPPED;
  }
  if (error instanceof LiftgenError) {
    console.error(`liftgen: ${error.message}`);
    return error.exitCode;
  }
  console.error(describeFault(error));
  return INTERNAL_ERROR;
}
