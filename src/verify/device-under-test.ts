// An output folder, as it is on disk.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { parseDesign } from '../formats/design-file.js';
import { readManifest, type Manifest } from '../formats/manifest-file.js';
import { readSource } from '../formats/source.js';
import { readBytes } from '../formats/text-file.js';
import { byKind, type Design } from '../ladder/design.js';
import { imageBands } from '../ladder/image/bands.js';
import { octavesOf } from '../ladder/image/passes.js';
import { phasesOf } from '../ladder/ladder.js';
import { bandPaths } from '../ladder/tree.js';
import type { SourceFiles } from '../tools/scratch.js';
import { copyName, rtlPaths, type Language } from './tools.js';

export interface DeviceUnderTest {
  readonly folder: string;
  readonly design: Design;
  readonly manifest: Manifest;
}

/** The stimuli fill the manifest's lanes, so lanes narrower than the design's would pass a core that is too small. */
function checkAgreement(
  folder: string,
  design: Design,
  { analysis, synthesis, interleave = 1, block, bands, lossless, phases, maxLength }: Manifest,
): void {
  const { ladder, hardware, tree } = design;
  const differing = Object.entries({
    'the boundary':
      (hardware.boundary !== 'none') !== (analysis.sidebands?.inputs.some(({ name }) => name === 'tlast') ?? false),
    'the interleaved channels': interleave !== (hardware.interleave ?? 1),
    'the samples a beat': [analysis, synthesis].some(
      ({ wrapper }) => Boolean(wrapper) !== (hardware.samplesPerBeat === 1),
    ),
    'unsigned input': [...analysis.inputs, ...synthesis.outputs].some(
      ({ unsigned }) => !unsigned !== !hardware.unsignedInput,
    ),
    'narrowed bands': lossless === false && !hardware.narrowOutput,
    'the levels or the lattice':
      bands?.map(({ name }) => name).join() !==
      byKind(design, {
        signal: () => undefined,
        image: (own) =>
          imageBands(octavesOf(own))
            .map(({ name }) => name)
            .join(),
      }),
    'the dimensions': [analysis, synthesis].some(({ blanking }) => blanking?.length !== design.image?.dimensions),
    'the order of the bands':
      !design.image &&
      (phases ?? [...analysis.outputs.keys()]).join() !== phasesOf(ladder).join() &&
      analysis.outputs.length === ladder.channels,
    'the longest frame': maxLength !== hardware.maxLength,
    'the tree': block?.bands.map(({ path }) => path).join() !== (tree && bandPaths(design).join()),
  }).find(([, differs]) => differs);
  if (differing)
    throw new InputError(
      `${join(folder, 'manifest.json')}: it and design.json differ on ${differing[0]}; run liftgen emit again`,
    );
  const widths = analysis.inputs.map(({ width }) => width);
  const lanes = design.image ? 1 : ladder.channels;
  if (widths.length === lanes && widths.every((width) => width === hardware.inputWidth)) return;
  throw new InputError(
    `${join(folder, 'manifest.json')}: its input lanes have ${widths.join(', ')} bits, and design.json asks for ` +
      `${lanes} of ${hardware.inputWidth}; run liftgen emit again`,
  );
}

export function readDeviceUnderTest(folder: string, warn: (message: string) => void): DeviceUnderTest {
  if (!existsSync(join(folder, 'manifest.json')))
    throw new InputError(`${folder}: there is no manifest.json here; give the folder that liftgen emit or build wrote`);
  const manifest = readManifest(join(folder, 'manifest.json'));
  const design = parseDesign(readSource(join(folder, 'design.json')), warn);
  checkAgreement(folder, design, manifest);
  return { folder, design, manifest };
}

/** Bytes, not tidied text: what a synthesis tool would choke on must fail here too. */
export const rtlOf = ({ folder, manifest }: DeviceUnderTest, language: Language): SourceFiles =>
  new Map(rtlPaths(manifest, language).map((path) => [copyName(path), readBytes(resolve(folder, path))]));
