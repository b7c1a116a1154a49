import { resolve } from 'node:path';
import type { CoreEntry } from '../formats/manifest-file.js';
import { readBytes } from '../formats/text-file.js';
import { copyName } from '../verify/tools.js';

/** A core's Verilog as it is on disk. */
export const verilogOf = (folder: string, core: CoreEntry): Map<string, Buffer> =>
  new Map(core.verilog.map((path) => [copyName(path), readBytes(resolve(folder, path))]));
