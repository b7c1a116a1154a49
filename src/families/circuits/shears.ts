// From a drawing to lifting steps. A channel may hold its wire's value times any scale, and either channel of a mix may
// take either result. So a butterfly is two steps with no constant, and a rotation two shears if the next one makes up
// for the scales that it leaves; otherwise three.
import { plus } from '../../ladder/image/lattices.js';
import type { Point } from '../../ladder/ladder.js';
import { span, sum } from '../../math/integers.js';
import { mixSeeds, seededRandom, type Random } from '../../math/random.js';
import type { Circuit, CircuitTerm } from './circuit.js';
import { liftingCircuit, type LiftingCircuit } from './lifting.js';
import type { Drawing, Matrix, Mix, Parametrisation } from './network.js';

interface Held {
  readonly channel: number;
  readonly scale: number;
  readonly place: Point;
}

/** One way to do a mix. The shears take turns at the two channels, from channel `first`. */
interface Way {
  readonly isSwapped: boolean;
  readonly scales: readonly [number, number];
  readonly first: 0 | 1;
  readonly shears: readonly number[];
}

const TINY = 1e-9;
/** In awkwardness: a shear itself, a low band in the wrong channel or with the wrong sign, and a way that divides by zero. */
const A_SHEAR = 4;
const ASTRAY = 1e12;
const HOPELESS = 1e15;
const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < TINY;
const isNominal = (scale: number): boolean => isWhole(2 * Math.log2(Math.abs(scale)));
const nearestPower = (value: number, root = 1): number =>
  Math.sign(value) * 2 ** (Math.round(root * Math.log2(Math.abs(value))) / root);

/** `stored` gives the mix's results from what the channels hold. */
function twoShears(stored: Matrix, isSwapped: boolean): Way[] {
  const [a, b, c, d] = stored;
  const determinant = a * d - b * c;
  return [
    { isSwapped, scales: [1 / a, a / determinant], first: 0, shears: [b / a, (c * a) / determinant] },
    { isSwapped, scales: [d / determinant, 1 / d], first: 1, shears: [c / d, (b * d) / determinant] },
  ];
}

function threeShears(stored: Matrix, isSwapped: boolean, scale: number): Way[] {
  const scales = [scale, 1 / (scale * (stored[0] * stored[3] - stored[1] * stored[2]))] as const;
  const [a, b, c, d] = stored.map((entry, i) => entry * scales[i >> 1]);
  const over = (diagonal: number, middle: number): number =>
    Math.abs(diagonal - 1) < 1e-14 ? 0 : (diagonal - 1) / middle;
  return [
    { isSwapped, scales, first: 0, shears: [over(d, c), c, over(a, c)] },
    { isSwapped, scales, first: 1, shears: [over(a, b), b, over(d, b)] },
  ];
}

function waysOf([p, q, r, s]: Matrix, [x, y]: readonly Held[], isShort: boolean): Way[] {
  const held = [x.scale, y.scale].map(Math.abs);
  // Powers of √2 are kept as they are, so that later butterflies still find powers of two between their wires.
  const scales = held.every(isNominal) ? held : [nearestPower(Math.sqrt(held[0] * held[1]), 2)];
  return [false, true].flatMap((isSwapped) => {
    const [a, b, c, d] = isSwapped ? [r, s, p, q] : [p, q, r, s];
    const stored: Matrix = [a / x.scale, b / y.scale, c / x.scale, d / y.scale];
    const short = twoShears(stored, isSwapped);
    if (isShort) return short;
    const long = scales.flatMap((scale) => [scale, -scale].flatMap((own) => threeShears(stored, isSwapped, own)));
    return [...short.filter((way) => way.scales.every(isNominal)), ...long];
  });
}

/** Scales far from 1 cost bits or precision, and large shears make rounding errors grow. */
function awkwardness({ scales, shears }: Way): number {
  const total =
    sum(scales.map((scale) => Math.log2(Math.abs(scale)) ** 2)) + sum(shears.map((shear) => A_SHEAR + shear ** 4 / 4));
  return total < HOPELESS ? total : HOPELESS;
}

/** What the lowest band's wire holds in the end, when every input is 1. */
function lowGainOf({ places, operations, outlets }: Drawing): number {
  const levels = places.map(() => 1);
  for (const operation of operations) {
    if ('by' in operation) continue;
    const [a, b] = operation.wires;
    const [p, q, r, s] = operation.matrix;
    [levels[a], levels[b]] = [p * levels[a] + q * levels[b], r * levels[a] + s * levels[b]];
  }
  return levels[outlets[0]];
}

function isMetAgain({ operations }: Drawing, at: number): boolean {
  const { wires } = operations[at];
  const next = operations.find(
    (other, i) => i > at && !('by' in other) && other.wires.some((wire) => wires.includes(wire)),
  );
  return next !== undefined && next.wires.every((wire) => wires.includes(wire));
}

type Sheared = Pick<LiftingCircuit, 'terms' | 'constants' | 'bands'> & { readonly awkwardness: number };

function sheared(drawing: Drawing, random: Random, temperature: number): Sheared {
  const held = drawing.places.map((place, channel): Held => ({ channel, scale: 1, place }));
  const terms = new Array<CircuitTerm>();
  const constants = new Array<number>();
  const prices = new Array<number>();
  const [low] = drawing.outlets;
  const last = drawing.operations.findLastIndex((one) => !('by' in one) && one.wires.includes(low));
  const sign = lowGainOf(drawing) < 0 ? -1 : 1;
  const shear = ({ wires, matrix, isButterfly }: Mix, at: number): void => {
    const pair = wires.map((wire) => held[wire]);
    const isExact = isButterfly && isWhole(Math.log2(Math.abs(pair[0].scale / pair[1].scale)));
    const priceOf = (way: Way): number => {
      const i = wires.indexOf(low) ^ Number(way.isSwapped);
      const isAstray = at === last && (sign * way.scales[i] < 0 || (held.length === 2 && pair[i].channel !== 0));
      return awkwardness(way) + (isAstray ? ASTRAY : 0);
    };
    const [{ way }] = waysOf(matrix, pair, isExact || isMetAgain(drawing, at))
      .map((way) => ({ way, price: priceOf(way) + temperature * random() }))
      .sort((a, b) => a.price - b.price);
    way.shears.forEach((value, k) => {
      const [target, source] = (way.first + k) % 2 === 0 ? pair : pair.toReversed();
      const factor = isExact ? { weight: nearestPower(value) } : { weight: 1, constant: constants.push(value) - 1 };
      terms.push({
        target: target.channel,
        source: source.channel,
        at: plus(source.place, target.place, -1),
        ...factor,
      });
    });
    pair.forEach((own, i) => (held[wires[way.isSwapped ? 1 - i : i]] = { ...own, scale: way.scales[i] }));
    prices.push(priceOf(way));
  };
  drawing.operations.forEach((operation, at) => {
    const [wire] = operation.wires;
    if ('by' in operation) held[wire] = { ...held[wire], place: plus(held[wire].place, operation.by) };
    else shear(operation, at);
  });
  const bands = drawing.outlets.map((wire) => held[wire].channel);
  return { terms, constants: Float64Array.from(constants), bands, awkwardness: sum(prices) };
}

const STYLES = 96;

/** From one to `count` ways to build a recipe, the least awkward first. The low band keeps the sign of DC; of two, it is channel 0. */
export function shearCircuits({ family, stages, angles, draw }: Parametrisation, count: number): Circuit[] {
  const drawing = draw(angles);
  const styles = span(0, STYLES - 1)
    .map((style) => sheared(drawing, seededRandom(mixSeeds(style)), style === 0 ? 0 : 2 ** ((style % 8) - 3)))
    .sort((a, b) => a.awkwardness - b.awkwardness);
  const magnitudes = ({ constants }: Sheared): string =>
    [...constants].map((value) => Math.abs(value).toFixed(6)).join();
  const keys = styles.map(magnitudes);
  return styles
    .filter((style, i) => i === 0 || (style.awkwardness < ASTRAY && keys.indexOf(keys[i]) === i))
    .slice(0, count)
    .map(({ terms, constants, bands }) =>
      liftingCircuit({ family, stages, places: drawing.places, terms, constants, bands }),
    );
}
