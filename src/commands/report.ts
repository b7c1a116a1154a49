import { join } from 'node:path';
import { assess } from '../accuracy/assessment.js';
import { assessImage } from '../accuracy/image/assessment.js';
import { coresOf } from '../compile/compile.js';
import { parseDesign } from '../formats/design-file.js';
import { withFolder } from '../formats/folder-lock.js';
import { openImage } from '../formats/images/file.js';
import { manifestIn, readManifest } from '../formats/manifest-file.js';
import { checkWritable, REPORT_FILES, writeFolder } from '../formats/output-folder.js';
import { readSource } from '../formats/source.js';
import { readSynthesis } from '../formats/synthesis-file.js';
import { byKind, type ImageDesign, type SignalDesign } from '../ladder/design.js';
import type { ReportData } from '../report/page/facts.js';
import { wasCutShort } from '../verify/simulate.js';
import { checkpoint } from './options.js';
import { verifyDraft, type VerifyOptions, type VerifyResult } from './verify.js';

export interface ReportResult extends VerifyResult {
  /** The path of report.html. */
  readonly page: string;
}

type Known = Omit<ReportData, 'design' | 'assessment'>;

interface Written {
  /** In the order of REPORT_FILES. */
  readonly texts: readonly string[];
  readonly assessment: { readonly failures: readonly string[] };
}

async function signalReports(design: SignalDesign, known: Known): Promise<Written> {
  const { datasheet, page } = await import('../report/page/page.js');
  const reportData = { ...known, design, assessment: assess(design) };
  return { assessment: reportData.assessment, texts: [await page(reportData), datasheet(reportData)] };
}

async function imageReports(design: ImageDesign, known: Known, options: VerifyOptions): Promise<Written> {
  const { imageDatasheet, imagePage } = await import('../report/page/image-page.js');
  const image = options.input === undefined ? undefined : openImage(options.input, design, options, () => undefined);
  const reportData = { ...known, design, assessment: assessImage(design, image), frames: image?.frames };
  return { assessment: reportData.assessment, texts: [await imagePage(reportData), imageDatasheet(reportData)] };
}

/** Simulates the files in `draft` and writes the reports there, but speaks of them as those of `folder`. */
export async function reportDraft(draft: string, folder: string, options: VerifyOptions): Promise<ReportResult> {
  checkWritable(draft, REPORT_FILES, 'rename it');
  const verified = await verifyDraft(draft, folder, options);
  const path = join(folder, REPORT_FILES[0]);
  // It says nothing of the cores, so it must not replace a report that does.
  if (wasCutShort(verified.simulations))
    return {
      ...verified,
      page: path,
      summary: `${verified.summary}\n\nNo report was written; any earlier one is as it was.`,
    };
  const design = parseDesign(readSource(join(draft, 'design.json')), () => undefined);
  const manifest = readManifest(join(draft, 'manifest.json'));
  const known = {
    manifest,
    cores: coresOf(design),
    simulations: verified.simulations,
    synthesis: readSynthesis(folder, manifest, draft),
  };
  const { texts, assessment } = await byKind(design, {
    signal: (own) => signalReports(own, known),
    image: (own) => imageReports(own, known, options),
  });
  await checkpoint(options);
  writeFolder(draft, new Map(REPORT_FILES.map((name, i) => [name, texts[i]])));
  const summary = [verified.summary, ...assessment.failures.map((failure) => `FAIL: ${failure}`), '', `Wrote ${path}`];
  return {
    ...verified,
    passed: verified.passed && assessment.failures.length === 0,
    page: path,
    summary: summary.join('\n'),
  };
}

/** Simulates an output folder, and writes report.html and datasheet.md there. It fails if a check or a limit does. */
export async function report(folder: string, options: VerifyOptions = {}): Promise<ReportResult> {
  manifestIn(folder);
  return withFolder(folder, () => reportDraft(folder, folder, options));
}
