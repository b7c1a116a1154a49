// What a design gives, whether it is for signals or for images.
import { cModelFiles } from '../emit/c/model.js';
import { headerOf } from '../emit/header.js';
import { imageModelFiles } from '../emit/image/c-model.js';
import { imageHeader } from '../emit/image/header.js';
import { manifestOf, rtlFiles } from '../emit/rtl.js';
import type { Manifest } from '../formats/manifest-file.js';
import type { Files } from '../formats/output-folder.js';
import type { Design } from '../ladder/design.js';
import { isImage, type ImageDesign } from '../ladder/image/plan.js';
import { checkSize, isLarge } from '../ladder/size.js';
import { lowerImage, type ImageCores } from '../netlist/image/lower.js';
import { lowerDesign, type Cores, type Lowered } from '../netlist/lower.js';
import { headerFigures } from '../report/summary.js';
import { imagePlaylist } from '../verify/image/stimuli.js';
import { briefStimuli, stimuliFor } from '../verify/stimuli.js';
import { vectorsOf, type Vectors } from '../verify/vectors.js';

export interface Product {
  readonly cores: Cores;
  readonly manifest: Manifest;
  /** The RTL and the C model. */
  readonly sources: Files;
  readonly vectors: readonly Vectors[];
}

export const coresOf = (design: Design): Cores => (isImage(design) ? lowerImage(design) : lowerDesign(design));

function signalRtl(design: Design, cores: Lowered): Files {
  const figures = headerFigures(design, cores);
  return rtlFiles(design, cores, (core) => headerOf(design, core, cores.bands, figures));
}

const imageRtl = (design: ImageDesign, cores: ImageCores): Files =>
  rtlFiles(design, cores, (core) => imageHeader(design, core, cores.bands));

export const rtlFor = (design: Design): Files =>
  isImage(design) ? imageRtl(design, lowerImage(design)) : signalRtl(design, lowerDesign(design));

function signalProduct(design: Design): Product {
  checkSize(design, 'vectors');
  const cores = lowerDesign(design);
  const manifest = manifestOf(design, cores);
  const vectors = (isLarge(design) ? briefStimuli : stimuliFor)(design, cores, manifest).map((stimulus) =>
    vectorsOf(manifest, stimulus),
  );
  return { cores, manifest, vectors, sources: new Map([...signalRtl(design, cores), ...cModelFiles(design, cores)]) };
}

function imageProduct(design: ImageDesign): Product {
  const cores = lowerImage(design);
  const manifest = manifestOf(design, cores);
  const sources = new Map([...imageRtl(design, cores), ...imageModelFiles(design, cores)]);
  return { cores, manifest, sources, vectors: imagePlaylist(design, manifest) };
}

export const productOf = (design: Design): Product => (isImage(design) ? imageProduct(design) : signalProduct(design));
