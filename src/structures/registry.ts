// Every structure. A spec goes to the first one that takes it.
import type { SignalDesign } from '../ladder/design.js';
import { search } from '../search/search.js';
import { CHANNEL_STRUCTURES } from './channels.js';
import { imageStructures } from './image.js';
import { withTwoBands, type AnySpec, type BankStructure, type StructureSearch } from './structure.js';
import { TREE } from './tree.js';
import { WAVELET } from './wavelet.js';

/** The families of src/families and the lattices, of which `search` picks the cheapest. */
const TWO_BANDS: BankStructure<SignalDesign> = {
  name: 'a ladder or a lattice of two channels',
  searchFor(spec) {
    const own = withTwoBands(spec);
    return own && ((controls) => search(own, controls));
  },
};

const ON_SIGNALS = [...CHANNEL_STRUCTURES, WAVELET, TREE, TWO_BANDS];

function firstSearch<Result>(
  structures: readonly BankStructure<Result>[],
  spec: AnySpec,
): StructureSearch<Result> | undefined {
  for (const { searchFor } of structures) {
    const found = searchFor(spec);
    if (found) return found;
  }
  return undefined;
}

/** The search for the spec's bank on a line, whether or not the spec goes on to lay it over an image. */
function lineSearch(spec: AnySpec): StructureSearch<SignalDesign> {
  const found = firstSearch(ON_SIGNALS, spec);
  if (!found) throw new Error(`no structure takes the spec ${spec.name}`);
  return found;
}

const ON_IMAGES = imageStructures(lineSearch);

export function searchFor(spec: AnySpec): StructureSearch {
  return (
    firstSearch(ON_IMAGES, spec) ??
    (async (controls) => {
      const design = await lineSearch(spec)(controls);
      return { design, line: design.ladder.channels === 2 ? design : undefined };
    })
  );
}
