// The wrappers for one sample a beat: one pairs the analysis core's input, the other splits the synthesis core's output.
import type { CoreEntry } from '../formats/manifest-file.js';
import type { Design, Hardware } from '../ladder/design.js';
import { laneBits, type Netlist } from '../netlist/netlist.js';
import { wrapperHeader } from './header.js';
import { moduleView } from './module-view.js';
import { allPorts, corePorts, sampleSide, topPorts } from './ports.js';

/** Without tready, the odd samples of a round leave in clocks in which no beat may come. */
export function wrapperOf({ name, role }: Netlist, hardware: Hardware): CoreEntry['wrapper'] {
  const { samplesPerBeat, backpressure, interleave = 1 } = hardware;
  if (samplesPerBeat !== 1) return undefined;
  return { top: `${name}_serial`, roundGap: role === 'synthesis' && !backpressure ? interleave : undefined };
}

export function wrapperView(design: Design, core: Netlist, wrapper: NonNullable<CoreEntry['wrapper']>): object {
  const [{ hardware }, side] = [design, sampleSide(core.role)];
  const [channels, bits, inner] = [hardware.interleave ?? 1, laneBits(core[side][0]), corePorts(core, hardware)];
  const pairPorts = side === 'inputs' ? inner.inputPorts : inner.outputPorts;
  const [hasFrames, id] = [hardware.boundary !== 'none', pairPorts.find(({ signal }) => signal === 'tid')];
  // A sample that waits to leave takes its sidebands along.
  const [lastBits, idBits] = side === 'outputs' ? [Number(hasFrames), id ? id.msb + 1 : 0] : [0, 0];
  const hasError = pairPorts.some(({ signal }) => signal === 'error');
  const heldBits = bits + lastBits + idBits + Number(hasError);
  const turnBits = (channels - 1).toString(2).length;
  return {
    ...moduleView(wrapper.top, wrapperHeader(design, core, wrapper), topPorts(core, hardware), hardware),
    ...{ core: core.name, pairs: side === 'inputs', pairPorts, hasFrames },
    hasError,
    connections: allPorts(inner).map((port) => ({
      name: port.name,
      net: pairPorts.includes(port) ? `pair_${port.signal}` : port.name,
    })),
    even: { msb: bits - 1, bytes: bits / 8, keepMsb: bits / 8 - 1 },
    odd: { msb: 2 * bits - 1, lsb: bits, keep: bits / 8, keepMsb: bits / 4 - 1 },
    held: { msb: heldBits - 1, last: bits, idLsb: bits + lastBits, idMsb: bits + lastBits + idBits - 1 },
    queue: { msb: channels * heldBits - 1, secondLsb: heldBits },
    turns: channels > 1 && { channels, last: channels - 1, width: turnBits, msb: turnBits - 1 },
  };
}
