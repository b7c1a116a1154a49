// Which keys of a spec with a response go with which transform of images.
import { InputError } from '../errors.js';
import { latticeOf } from '../ladder/image/lattices.js';
import { MAX_STAGES_BY_DIMENSIONS, type Spec } from '../ladder/spec.js';
import { complaint, valueAt, type Source } from './source.js';

const DIAMOND_KEYS = {
  response: ['passbandEdge', 'stopbandDb', 'passbandRippleDb', 'zeros', 'phase'],
  structure: ['mapping', 'recursive', 'forms', 'family'],
};

const CASCADE_KEYS = {
  response: ['passbandEdge', 'stopbandDb', 'passbandRippleDb', 'zeros', 'zerosToleranceDb', 'orthogonalityDb'],
  structure: ['family', 'stages'],
};

export function checkImageSpec(
  source: Source,
  { response, structure, image }: Pick<Spec, 'response' | 'structure' | 'image'>,
): void {
  const refuse = (path: readonly string[], message: string): never => {
    throw new InputError(complaint(source, path, message));
  };
  const onlyKeys = (keys: typeof DIAMOND_KEYS, what: string): void => {
    for (const [part, known] of Object.entries(keys)) {
      const other = Object.keys(valueAt(source, part) ?? {}).find((key) => !known.includes(key));
      if (other) refuse([part, other], `does not go with ${what}, which takes ${known.join(', ')}; delete it`);
    }
  };
  const isQuincunx =
    image?.lattice !== undefined && latticeOf(image.lattice, image.dimensions) === latticeOf('quincunx');
  if (structure.mapping && !isQuincunx) refuse(['structure', 'mapping'], 'needs transform.lattice: quincunx');
  if (!image) return;
  if (image.lattice && (structure.family === 'paraunitary' || response.orthogonalityDb !== undefined)) {
    const isCheckerboard = latticeOf(image.lattice, image.dimensions).cosets === 2 && image.dimensions <= 3;
    if (!isCheckerboard) refuse(['transform', 'lattice'], 'must be quincunx or face-centred for an orthogonal cascade');
    const most = MAX_STAGES_BY_DIMENSIONS[image.dimensions - 1];
    if ((structure.stages ?? 0) > most)
      refuse(['structure', 'stages'], `is ${structure.stages}, and on this lattice the most is ${most}`);
    return onlyKeys(CASCADE_KEYS, 'an orthogonal cascade');
  }
  if (image.lattice && !isQuincunx)
    refuse(
      ['response'],
      `cannot be designed for on the ${image.lattice} lattice; give wavelet: neville-4-4 or the like`,
    );
  if (!isQuincunx || structure.mapping === 'mcclellan') {
    if (structure.recursive)
      refuse(['structure', 'recursive'], "is true, and on images only Phoong's mapping has feedback");
    if (isQuincunx && response.phase !== 'linear')
      refuse(['structure', 'mapping'], 'needs symmetric steps; set response.phase: linear');
    return;
  }
  onlyKeys(DIAMOND_KEYS, "Phoong's mapping");
  const { family, forms = [] } = structure;
  if (!['auto', 'two-step'].includes(family))
    refuse(['structure', 'family'], "must be two-step or auto for Phoong's mapping");
  if (forms.length > 2 || forms.some((form) => form !== forms[0] || form === 'iir'))
    refuse(['structure', 'forms'], "must be [fir, fir] or [allpass, allpass] for Phoong's mapping");
  if (response.zeros?.some((count) => count > 2))
    refuse(
      ['response', 'zeros'],
      "must be at most 2 for Phoong's mapping; for more, use wavelet: neville-4-4 or the like",
    );
}
