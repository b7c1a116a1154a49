// What each part of the search contributes, at an equal budget. It uses the built files, which worker threads need.
import { sourceOf } from '../src/formats/source.js';
import { parseSpec } from '../src/formats/spec-file.js';
import { addersIn } from '../src/ladder/findings.js';
import { FULL_METHOD, type Method } from '../src/search/methods.js';
import { search } from '../src/search/search.js';
import { LONG_CASES } from './search.js';
import { inTurn, section } from './table.js';

const genetic: Method = {
  ...FULL_METHOD,
  seeds: { roundMiddle: 1 },
  mutations: { alongLattice: 1, towardPaidOdds: 1 },
  acrossDelays: false,
};
const hybrid: Method = {
  ...genetic,
  seeds: { roundMiddle: 1, enumerateStep: 1 },
  mutations: { ...genetic.mutations, enumerateWindow: 2, enumerateStep: 1 },
};

const METHODS: [string, Method][] = [
  ['Exact enumeration alone', { ...genetic, seeds: { enumerateStep: 1 }, mutations: undefined }],
  ['Genetic search alone', genetic],
  ['Genetic search with the exact step', hybrid],
  ['The same, with sums shared across delays afterwards', { ...hybrid, acrossDelays: true }],
  ['Beam alone, restarted', { ...FULL_METHOD, seeds: { growAnew: 1 }, mutations: undefined }],
  ['All but paying for a factor first', { ...FULL_METHOD, mutations: { ...FULL_METHOD.mutations, growOnFactor: 0 } }],
  ['All but trading between steps', { ...FULL_METHOD, trade: 0 }],
  ['All', FULL_METHOD],
];

export async function benchParts(): Promise<string> {
  const rows = await inTurn(METHODS, async ([name, method]) => {
    const specs = LONG_CASES.map(({ spec }) =>
      parseSpec(sourceOf({ ...spec, structure: { family: 'two-step' } }, name)),
    );
    const adders = await inTurn(specs, async (spec) => addersIn(await search(spec, { method })));
    return [name, ...adders, adders.reduce((a, b) => a + b)];
  });
  return section('Parts of the search', ['Method', ...LONG_CASES.map(({ name }) => name), 'Total'], rows);
}
