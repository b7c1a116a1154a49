// Holds the cores to the clock that their design names.
import { UnmetSpecError } from '../errors.js';
import type { Design } from '../ladder/design.js';
import type { Hardware } from '../ladder/hardware.js';
import { frequencyText } from '../math/units.js';
import { targetOf } from '../target/targets.js';
import { TOO_CLOSE_TO_CALL } from './attempts.js';
import { coreList, coresOf, type Core, type Cores } from './compile.js';

const MAX_TRIALS = 6;

const slowerOf = (cores: Cores): Core =>
  coreList(cores).reduce((a, b) => (b.criticalPath.hertz < a.criticalPath.hertz ? b : a));

/** In whole megahertz, or for a slow core in whole kilohertz. */
function roundedDown(hertz: number): number {
  const unit = hertz >= 1e7 ? 1e6 : 1e3;
  return unit * Math.floor(hertz / unit);
}

/** The clock rate of the slower core if the design had these keys. */
const reachedWith = (design: Design, keys: Partial<Hardware>): number =>
  slowerOf(coresOf({ ...design, hardware: { ...design.hardware, ...keys }, pipeline: undefined })).criticalPath.hertz;

/** A lower clock gives other cores, so the one that is advised is tried first. */
function clockThatIsMet(design: Design, hertz: number): number | undefined {
  let clock = roundedDown(hertz);
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const reached = reachedWith(design, { clock });
    if (reached >= clock) return clock;
    clock = roundedDown(reached);
  }
  return undefined;
}

/** For cores that `checkClock` has let pass. */
export function clockWarnings({ hardware: { clock = 0 } }: Design, cores: Cores): string[] {
  const { name, criticalPath } = slowerOf(cores);
  const { hertz, text } = criticalPath;
  if (hertz >= clock) return [];
  return [
    `hardware.clock is ${frequencyText(clock)}, and ${name} is estimated at ${frequencyText(roundedDown(hertz))}, ` +
      `which is too close to call. It is limited by ${text}. Check its timing after placement`,
  ];
}

export function checkClock(design: Design, cores: Cores): void {
  const { hardware } = design;
  const { clock, registeredReady } = hardware;
  const { name, criticalPath } = slowerOf(cores);
  const { hertz, kind, text } = criticalPath;
  if (clock === undefined || hertz >= (1 - TOO_CLOSE_TO_CALL) * clock) return;
  const { name: target, timedOn } = targetOf(hardware);
  const device = timedOn ? `on the ${timedOn}` : `on ${target}, by an estimate that no tool has timed`;
  const lower = clockThatIsMet(design, hertz);
  const skidHelps = kind === 'stall' && !registeredReady && reachedWith(design, { registeredReady: true }) >= clock;
  const mends = [
    lower ? `Set hardware.clock to ${frequencyText(lower)}, which can be reached` : 'Lower hardware.clock',
    ...(skidHelps ? ['set hardware.registeredReady: true, which meets this clock'] : []),
  ];
  throw new UnmetSpecError(
    `hardware.clock is ${frequencyText(clock)}, but ${name} reaches about ${frequencyText(roundedDown(hertz))} ${device}. ` +
      `It is limited by ${text}.\n${mends.join('; or ')}.`,
  );
}
