#!/usr/bin/env node
// Each command loads the pipeline only when it runs, so that --help is quick.
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { LiftgenError } from '../errors.js';
import { addAnalyze } from './analyze.js';
import { addBuild } from './build.js';
import { addDesign } from './design.js';
import { addEmit } from './emit.js';
import { addExplore } from './explore.js';
import { addExport } from './export.js';
import { addInfo } from './info.js';
import { addList } from './list.js';
import { addMcm } from './mcm.js';
import { addProve } from './prove.js';
import { addReference } from './reference.js';
import { addReport } from './report.js';
import { addRun } from './run.js';
import { addSynth } from './synth.js';
import { addVerify } from './verify.js';

const USAGE_ERROR = 2;
const INTERRUPTED = 130;

const { version, description } = createRequire(import.meta.url)('../../package.json') as Record<string, string>;
const program = new Command('liftgen').description(description).version(version).exitOverride();
program.showHelpAfterError('(add --help for the usage)');
for (const add of [
  addBuild,
  addDesign,
  addEmit,
  addVerify,
  addProve,
  addSynth,
  addRun,
  addReference,
  addAnalyze,
  addReport,
  addExplore,
  addList,
  addInfo,
  addExport,
  addMcm,
])
  add(program);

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
