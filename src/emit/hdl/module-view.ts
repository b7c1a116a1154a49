// Any module, a core or a wrapper, as the templates of either language print it.
import { allPorts, resetOf, type Port, type Reset } from '../../interface/ports.js';
import { unreadBits } from '../../netlist/bits.js';
import type { Module, Netlist } from '../../netlist/netlist.js';
import { assertionsView, type AssertionsView } from './assertion-view.js';
import { sectionViews, type SectionView } from './section-view.js';
import { longest } from './text.js';

export interface PortView extends Port {
  readonly msb: number;
  /** As Verilog writes it; empty for a single wire. */
  readonly range: string;
}

export interface ModuleView {
  readonly name: string;
  readonly header: readonly string[];
  readonly portGroups: readonly (readonly (PortView & { readonly isLast: boolean })[])[];
  readonly rangeWidth: number;
  readonly reset: Reset;
  readonly sections: readonly SectionView[];
  readonly instance:
    { readonly module: string; readonly connections: readonly { port: string; net: string }[] } | false;
  readonly unread: readonly { readonly name: string; readonly msb: number; readonly lsb: number }[];
  readonly assertions: AssertionsView | false;
}

export const portView = (port: Port): PortView => ({
  ...port,
  msb: port.width - 1,
  range: port.isFlag ? '' : `[${port.width - 1}:0]`,
});

export function moduleView(module: Module | Netlist, header: readonly string[]): ModuleView {
  const { name, ports, words, instance } = module;
  const core = 'stages' in module ? module : undefined;
  const last = allPorts(ports).at(-1);
  const groups = [ports.controlPorts, ports.inputPorts, ports.outputPorts];
  const connections = instance?.connections.map(({ port, word }) => ({ port, net: words[word].name })) ?? [];
  return {
    name,
    header,
    portGroups: groups.map((group) => group.map((port) => ({ ...portView(port), isLast: port === last }))),
    rangeWidth: longest(allPorts(ports).map((port) => portView(port).range)),
    reset: resetOf(module.hardware),
    sections: sectionViews(module, core?.stages),
    instance: instance ? { module: instance.module, connections } : false,
    unread: unreadBits(module).map(({ word, msb, lsb }) => ({ name: word.name, msb, lsb })),
    assertions: core ? assertionsView(core) : false,
  };
}
