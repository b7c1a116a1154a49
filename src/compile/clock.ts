// Holds the cores to the clock that their design names.
import { UnmetSpecError } from '../errors.js';
import type { Design } from '../ladder/design.js';
import type { Hardware } from '../ladder/hardware.js';
import { frequencyText } from '../math/units.js';
import { targetOf } from '../target/targets.js';
import { coreList, coresOf, type Core, type Cores } from './compile.js';

const MEGA = 1e6;
const MAX_TRIALS = 6;

const slowerOf = (cores: Cores): Core =>
  coreList(cores).reduce((a, b) => (b.estimate.megahertz < a.estimate.megahertz ? b : a));

/** The megahertz of the slower core if the design had these keys. */
const reachedWith = (design: Design, keys: Partial<Hardware>): number =>
  slowerOf(coresOf({ ...design, hardware: { ...design.hardware, ...keys }, pipeline: undefined })).estimate.megahertz;

/** A lower clock gives other cores, so the one that is advised is tried first. */
function clockThatIsMet(design: Design, megahertz: number): number | undefined {
  let asked = megahertz;
  for (let trial = 0; trial < MAX_TRIALS && asked > 0; trial++) {
    const reached = reachedWith(design, { clock: asked * MEGA });
    if (reached >= asked) return asked;
    asked = reached;
  }
  return undefined;
}

export function checkClock(design: Design, cores: Cores): void {
  const { hardware } = design;
  const { clock, registeredReady } = hardware;
  const { name, estimate, criticalPath } = slowerOf(cores);
  if (clock === undefined || estimate.megahertz * MEGA >= clock) return;
  const { name: target, timedOn } = targetOf(hardware);
  const device = timedOn ? `on the ${timedOn}` : `on ${target}, by an estimate that no tool has timed`;
  const lower = clockThatIsMet(design, estimate.megahertz);
  const skidHelps =
    criticalPath.kind === 'stall' && !registeredReady && reachedWith(design, { registeredReady: true }) * MEGA >= clock;
  const mends = [
    lower ? `Set hardware.clock to ${lower} MHz, which can be reached` : 'Lower hardware.clock',
    ...(skidHelps ? ['set hardware.registeredReady: true, which meets this clock'] : []),
  ];
  throw new UnmetSpecError(
    `hardware.clock is ${frequencyText(clock)}, but ${name} reaches about ${estimate.megahertz} MHz ${device}. ` +
      `It is limited by ${criticalPath.text}.\n${mends.join('; or ')}.`,
  );
}
