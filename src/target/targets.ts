import type { Hardware, TargetName } from '../ladder/hardware.js';
import { ECP5 } from './ecp5.js';
import { GENERIC } from './generic.js';
import { ICE40 } from './ice40.js';
import type { Target } from './target.js';
import { XILINX } from './xilinx.js';

const BY_NAME: Readonly<Record<TargetName, Target>> = { ice40: ICE40, ecp5: ECP5, xilinx: XILINX, generic: GENERIC };

export const targetOf = ({ target = 'generic' }: Pick<Hardware, 'target'>): Target => BY_NAME[target];
