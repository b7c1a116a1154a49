// The public API: a function for each command. Every name here is kept in all later releases.
export { InputError, LiftgenError, MissingToolError, UnmetSpecError } from './errors.js';
export type { DesignFile } from './formats/design-file.js';
export type { SignalOptions } from './formats/signal-file.js';
export type { SpecFile } from './formats/spec-file.js';
export type { WaveletSpecFile } from './formats/wavelet-spec.js';
export { analyze, type AnalyzeOptions, type AnalyzeResult } from './pipeline/analyze.js';
export { build, type BuildOptions, type BuildResult } from './pipeline/build.js';
export { design, type DesignResult, type SearchOptions } from './pipeline/design.js';
export { emit, type EmitOptions, type EmitResult } from './pipeline/emit.js';
export { explore, type ExploreOptions, type ExploreResult } from './pipeline/explore.js';
export { exportCoefficients, type ExportOptions, type ExportResult } from './pipeline/export.js';
export { info, type InfoResult } from './pipeline/info.js';
export { list, type ListResult } from './pipeline/list.js';
export { mcm, type McmOptions } from './pipeline/mcm.js';
export { runInverse, type InverseOptions, type InverseResult } from './pipeline/run-inverse.js';
export { run, type RunOptions, type RunResult } from './pipeline/run.js';
export { report, type ReportResult } from './pipeline/report.js';
export { verify, type VerifyOptions, type VerifyResult } from './pipeline/verify.js';
