// What a design gives. Past this file, nothing that is emitted depends on the design's kind.
import { coreList, imageCores, signalCores, type Cores } from '../compile/compile.js';
import { cModelFiles } from '../emit/c/model.js';
import { headerOf } from '../emit/header.js';
import { imageModelFiles } from '../emit/image/c-model.js';
import { imageHeader } from '../emit/image/header.js';
import { blockEntries, manifestOf } from '../emit/manifest.js';
import { rtlFiles } from '../emit/rtl.js';
import type { Manifest } from '../formats/manifest-file.js';
import type { Files } from '../formats/output-folder.js';
import { byKind, type Design, type ImageDesign, type SignalDesign } from '../ladder/design.js';
import { checkSize, isLarge } from '../ladder/size.js';
import type { PassObserver } from '../passes/passes.js';
import { headerFigures } from '../report/summary.js';
import { imageTestPlan } from '../verify/image/stimuli.js';
import { briefStimuli, stimuliFor } from '../verify/stimuli.js';
import { vectorsOf, type Vectors } from '../verify/vectors.js';

/** The parts that take time are made when they are asked for. */
export interface Product {
  readonly cores: Cores;
  /** It describes the interface of each core. */
  readonly manifest: Manifest;
  readonly rtl: () => Files;
  readonly cModel: () => Files;
  /** Those of the folder's own benches. */
  readonly vectors: () => readonly Vectors[];
}

function signalProduct(design: SignalDesign, observe?: PassObserver): Product {
  checkSize(design, 'vectors');
  const cores = signalCores(design, observe);
  const manifest = manifestOf(design, cores, blockEntries(design, cores.bands));
  const stimuli = isLarge(design) ? briefStimuli : stimuliFor;
  return {
    cores,
    manifest,
    rtl() {
      const figures = headerFigures(design, cores);
      return rtlFiles(design, coreList(cores), (core) => headerOf(design, core, cores.bands, figures));
    },
    cModel: () => cModelFiles(design, cores),
    vectors: () => stimuli(design, cores, manifest).map((stimulus) => vectorsOf(manifest, stimulus)),
  };
}

function imageProduct(design: ImageDesign, observe?: PassObserver): Product {
  const cores = imageCores(design, observe);
  const manifest = manifestOf(design, cores, { bands: cores.bands });
  return {
    cores,
    manifest,
    rtl: () => rtlFiles(design, coreList(cores), (core) => imageHeader(design, core, cores.bands)),
    cModel: () => imageModelFiles(design, cores),
    vectors: () => imageTestPlan(design, manifest),
  };
}

export const productOf = (design: Design, observe?: PassObserver): Product =>
  byKind(design, { signal: (own) => signalProduct(own, observe), image: (own) => imageProduct(own, observe) });
