// Where a design will not do what its user expects, though its cores are right.
import { mirroredEdgeCost } from '../accuracy/mirrored-edges.js';
import { predict } from '../accuracy/prediction.js';
import { clockWarnings } from '../compile/clock.js';
import type { Cores } from '../compile/compile.js';
import { byKind, type Design, type SignalDesign } from '../ladder/design.js';
import { treeResponse } from '../ladder/tree-response.js';
import { namesOfBands } from '../ladder/tree.js';
import { samplesThrough } from '../dataflow/signal/graphs.js';
import { laddersOf } from '../report/summary.js';

/** The figures are printed to two places, so a smaller miss could not be seen. */
const SEEN_DB = 0.005;

function treeWarnings(design: SignalDesign, cores: Cores): string[] {
  const { stopbandDb, maxDelay = Infinity } = design.tree?.response ?? {};
  if (stopbandDb === undefined) return [];
  const names = namesOfBands(design);
  const weak = treeResponse(design).flatMap(({ stopbandDb: reached = Infinity }, band) =>
    reached < stopbandDb - SEEN_DB ? [`${names[band]} has ${reached.toFixed(2)} dB`] : [],
  );
  const samples = samplesThrough(design, cores.analysis.graph, cores.synthesis.graph);
  return [
    weak.length > 0 &&
      `response.stopbandDb is ${stopbandDb}, but through the whole tree ${weak.join(', ')}. ` +
        'The key holds for each level on its own here; raise it or response.passbandEdge for more',
    samples > maxDelay &&
      `response.maxDelay is ${maxDelay}, but a sample takes ${samples} from input to output. ` +
        'The key holds for the filters alone, and the cores also pair samples and put the bands in order',
  ].filter((warning) => warning !== false);
}

function edgeWarnings(design: Design): string[] {
  if (design.hardware.boundary !== 'mirror') return [];
  return laddersOf(design).flatMap(([levels, { ladder }]) => {
    const cost = mirroredEdgeCost(ladder);
    if (!cost) return [];
    const steps = cost.unsymmetricSteps;
    const subject = `${steps.length > 1 ? 'steps' : 'step'} ${steps.join(', ')}${design.tree ? ` of ${levels}` : ''}`;
    return [
      `hardware.boundary is mirror, and ${subject} ${steps.length > 1 ? 'are' : 'is'} not symmetric. ` +
        `Reconstruction is still exact, but at an edge noise in the bands grows ${cost.noiseGain.toFixed(1)} times, and ` +
        `a band can be ${Number((100 * cost.deviation).toPrecision(2))}% of its full scale from that of a mirrored signal`,
    ];
  });
}

function clippingWarnings(design: SignalDesign): string[] {
  const { narrowOutput } = design.hardware;
  if (!narrowOutput || !design.accuracy) return [];
  const predictions = predict(design);
  const clipping = namesOfBands(design).filter((_, band) => predictions[band].canClip);
  if (clipping.length === 0) return [];
  return [`a loud input clips ${clipping.join(', ')} at ${narrowOutput.width} bits; raise hardware.narrowOutput.width`];
}

export function designWarnings(design: Design, cores: Cores): string[] {
  const ofKind = byKind(design, {
    signal: (own) => [...treeWarnings(own, cores), ...edgeWarnings(own), ...clippingWarnings(own)],
    image: (own) => (own.image.lattice ? [] : edgeWarnings(own)),
  });
  return [...ofKind, ...clockWarnings(design, cores)].map((warning) => `warning: ${warning}`);
}
