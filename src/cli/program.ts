// Each command loads the pipeline only when it runs, so that --help is quick.
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { addAnalyze } from './analyze.js';
import { addBuild } from './build.js';
import { addDesign } from './design.js';
import { addDoctor } from './doctor.js';
import { addEmit } from './emit.js';
import { addExplore } from './explore.js';
import { addExport } from './export.js';
import { addInfo } from './info.js';
import { addInit } from './init.js';
import { addList } from './list.js';
import { addMcm } from './mcm.js';
import { addProve } from './prove.js';
import { addReference } from './reference.js';
import { addReport } from './report.js';
import { addRun } from './run.js';
import { addSynth } from './synth.js';
import { addVerify } from './verify.js';

const { version, description } = createRequire(import.meta.url)('../../package.json') as Record<string, string>;
export const program = new Command('liftgen').description(description).version(version).exitOverride();
program.showHelpAfterError('(add --help for the usage)');
for (const add of [
  addInit,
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
  addDoctor,
])
  add(program);
