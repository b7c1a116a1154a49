export type { Transcript } from '../tools/run.js';
export type { SourceFiles } from '../tools/scratch.js';
