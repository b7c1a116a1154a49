// A module in both languages.
import type { Module } from '../../netlist/netlist.js';
import { render } from '../templates.js';
import { moduleView } from './module-view.js';
import { withShortLines } from './text.js';

/** An element of an array is named as Verilog indexes it. No other code in VHDL has square brackets. */
const withRoundIndices = (vhdl: string): string =>
  vhdl.replace(/--.*|\[(\d+)\]/g, (comment, index?: string) => (index ? `(${index})` : comment));

export function printHdl(module: Module, header: readonly string[]): { verilog: string; vhdl: string } {
  const view = moduleView(module, header);
  return {
    verilog: withShortLines(render('verilog/module', view), '//'),
    vhdl: withShortLines(withRoundIndices(render('vhdl/module', view)), '--'),
  };
}
