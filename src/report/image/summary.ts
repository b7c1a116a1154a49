// What a design on a lattice does, as text and as rows.
import type { ImageDesign } from '../../ladder/design.js';
import { latticeOrthogonalityDb, latticeZeros } from '../../ladder/image/demands.js';
import { momentLeaks } from '../../ladder/image/moments.js';
import { activeTaps, PIXELS, type Pass } from '../../ladder/image/passes.js';
import { diamondFigures, firstLevel, magnitudesOf } from '../../ladder/image/response.js';
import { depthText, leakVerdict } from '../phrases.js';
import { table, type TableRows } from '../table.js';

/** A design that says nothing of its order is measured up to this degree. */
const USUAL_DEGREES = 4;

function dcVerdict(design: ImageDesign): string {
  const octave = firstLevel(design);
  const magnitudes = magnitudesOf(octave)(octave.period.map(() => 0));
  const leak = Math.max(...magnitudes.filter((_, phase) => octave.bands[phase] !== octave.bands[0]));
  return leak < 1e-12
    ? 'Away from the edges, the details cancel DC exactly.'
    : `The details leak ${leak.toPrecision(2)} of DC.`;
}

export function momentVerdict(design: ImageDesign): string {
  const order = design.image.bank?.order;
  const leaks = momentLeaks(design, Math.max(1, order ?? USUAL_DEGREES) - 1);
  return leaks ? leakVerdict(leaks, order) : dcVerdict(design);
}

export function diamondRows(design: ImageDesign): TableRows {
  const { response } = design;
  if (!response || !design.image.lattice) return [];
  const { zeros, zerosToleranceDb, orthogonalityDb } = response;
  const { stopbandDb, passbandRippleDb } = diamondFigures(design, response);
  return [
    ['', 'low band', 'high band', 'spec'],
    ['diamond, |ω1| + |ω2|', ...response.passbandEdge.map((edge) => `${2 * edge}π`), ''],
    ['stopband', ...stopbandDb.map((value) => `${value.toFixed(2)} dB`), `at least ${response.stopbandDb.join(', ')}`],
    [
      'ripple',
      ...passbandRippleDb.map((value) => `${value.toFixed(3)} dB`),
      response.passbandRippleDb ? `at most ${response.passbandRippleDb.join(', ')}` : '',
    ],
    ...(zerosToleranceDb === undefined
      ? []
      : [
          [
            `zeros, to -${zerosToleranceDb} dB`,
            ...latticeZeros(design, zerosToleranceDb).map(String),
            zeros ? `at least ${zeros.join(', ')}` : '',
          ],
        ]),
    ...(orthogonalityDb === undefined
      ? []
      : [['orthogonality', depthText(latticeOrthogonalityDb(design)), '', `at least ${orthogonalityDb}`]]),
  ];
}

function passLine(pass: Pass): string {
  const taps = activeTaps(pass);
  const rings = [...new Set(taps.map(({ weight }) => weight))].map(
    (weight) => `${weight} x${taps.filter((tap) => tap.weight === weight).length}`,
  );
  const action =
    pass.field === PIXELS ? (pass.sign > 0 ? 'adds' : 'subtracts') : pass.feedback?.length ? 'feeds back' : 'forms';
  return `${pass.title.replace('Level 1, ', '')}: ${action} (${rings.join(', ')})/${2 ** pass.shift}`;
}

export const latticeSummary = (design: ImageDesign): string[] => [
  ...(design.image.bank ? [design.image.bank.name.replace(/\p{Cc}/gu, '?')] : []),
  'Each weight stands with the number of its taps.',
  ...firstLevel(design).analysis.flat().map(passLine),
  '',
  ...table(diamondRows(design)),
  momentVerdict(design),
];
