// What the templates need to print any module's ports and clocked processes.
import type { Hardware } from '../ladder/design.js';
import { allPorts, resetOf, type Ports } from './ports.js';
import { longest } from './section-view.js';

export const moduleView = (name: string, header: readonly string[], ports: Ports, hardware: Hardware): object => ({
  ...{ name, header, ...ports },
  rangeWidth: longest(allPorts(ports).map(({ range }) => range)),
  reset: resetOf(hardware),
  clockEnable: hardware.clockEnable ?? false,
  backpressure: hardware.backpressure,
});
