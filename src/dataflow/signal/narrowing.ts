// Bands in fewer bits than they need, and back on their own scale.
import type { Narrowing } from '../../ladder/hardware.js';
import { fitWidth, round } from '../arithmetic.js';
import type { Bus, OpenCore } from './core.js';

export function narrowedBus({ builder, design }: OpenCore, bus: Bus, names: readonly string[]): Bus {
  if (!design.hardware.narrowOutput) return bus;
  const { width, shift, rounding } = design.hardware.narrowOutput;
  const offset = rounding === 'floor' ? 0 : Math.floor(2 ** shift / 2);
  const lanes = bus.lanes.map((value, c) => {
    const rounded = round(builder, `${names[c]}_rounded`, { value, offset, bits: shift });
    return fitWidth(builder, `${names[c]}_fitted`, rounded, width, 'saturate');
  });
  return { ...bus, lanes };
}

export const widenedBus = (bus: Bus, narrowing?: Narrowing): Bus => ({
  ...bus,
  lanes: bus.lanes.map((value) => ({ ...value, shift: value.shift + (narrowing?.shift ?? 0) })),
});
