import { join } from 'node:path';
import { assess } from '../accuracy/assessment.js';
import { parseDesign } from '../formats/design-file.js';
import { readManifest } from '../formats/manifest-file.js';
import { checkWritable, REPORT_FILES, writeFolder } from '../formats/output-folder.js';
import { readSource } from '../formats/source.js';
import { readSynthesis } from '../formats/synthesis-file.js';
import { lowerDesign } from '../netlist/lower.js';
import { verify, type VerifyOptions, type VerifyResult } from './verify.js';

export interface ReportResult extends VerifyResult {
  /** The path of report.html. */
  readonly page: string;
}

/** Simulates an output folder, and writes report.html and datasheet.md there. It fails if a check or a limit does. */
export async function report(folder: string, options: VerifyOptions = {}): Promise<ReportResult> {
  checkWritable(folder, REPORT_FILES, 'rename it');
  const verified = await verify(folder, options);
  const { datasheet, page } = await import('../report/page/page.js');
  const design = parseDesign(readSource(join(folder, 'design.json')), () => undefined);
  const [manifest, assessment] = [readManifest(join(folder, 'manifest.json')), assess(design)];
  const [{ simulations }, synthesis] = [verified, readSynthesis(folder, manifest)];
  const dossier = { design, manifest, assessment, cores: lowerDesign(design), simulations, synthesis };
  const texts = [await page(dossier), datasheet(dossier)];
  writeFolder(folder, new Map(REPORT_FILES.map((name, i) => [name, texts[i]])));
  const path = join(folder, REPORT_FILES[0]);
  const summary = [verified.summary, ...assessment.failures.map((failure) => `FAIL: ${failure}`), '', `Wrote ${path}`];
  return {
    ...verified,
    passed: verified.passed && assessment.failures.length === 0,
    page: path,
    summary: summary.join('\n'),
  };
}
