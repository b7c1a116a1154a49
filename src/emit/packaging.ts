// The files that bring the cores into someone else's flow.
import type { Cores } from '../compile/compile.js';
import type { Manifest } from '../formats/manifest-file.js';
import type { Files } from '../formats/output-folder.js';
import type { Design } from '../ladder/design.js';
import { topPorts } from '../interface/ports.js';
import { portView } from './hdl/module-view.js';
import { longest } from './hdl/text.js';
import { render } from './templates.js';

export function packageFiles({ name, hardware }: Design, cores: Cores, manifest: Manifest): Files {
  const instances = (['analysis', 'synthesis'] as const).map((role) => {
    const { top } = manifest[role].wrapper ?? manifest[role];
    const { controlPorts, inputPorts, outputPorts } = topPorts(cores[role], hardware);
    const signals = [...inputPorts, ...outputPorts].map((port) => ({
      ...portView(port),
      net: `${top}_${port.name.replace('_axis', '')}`,
    }));
    const ports = [...controlPorts.map((port) => ({ ...port, net: port.name })), ...signals];
    const [rangeWidth, netWidth] = [signals.map(({ range }) => range), signals.map(({ net }) => net)].map(longest);
    return { role, top, signals, ports, rangeWidth, netWidth };
  });
  const [verilog, vhdl] = (['verilog', 'vhdl'] as const).map((language) => [
    ...manifest.analysis[language],
    ...manifest.synthesis[language],
  ]);
  const period = (1e9 / (hardware.clock ?? 1e8)).toFixed(3);
  const view = { name, instances, verilog, vhdl, period, hasClock: hardware.clock !== undefined };
  return new Map([
    [`${name}.core`, render('package/fusesoc.core', view)],
    ['Bender.yml', render('package/Bender.yml', view)],
    ['verilog.f', render('package/files.f', { name, paths: verilog })],
    ['vhdl.f', render('package/files.f', { name, paths: vhdl })],
    ['integration/clock.sdc', render('package/clock.sdc', view)],
    ['integration/instances.v', render('package/instances.v', view)],
    ['integration/instances.vhd', render('package/instances.vhd', view)],
  ]);
}
