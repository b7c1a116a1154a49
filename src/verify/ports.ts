// The streams of a route through the rig, each as one bus: tdata, and above it the sidebands.
import type { CoreEntry, Manifest } from '../formats/manifest-file.js';
import { busBits, laneBits, type Lane } from '../netlist/netlist.js';

/** What the rig connects, in the order of its `route` input. */
export const ROUTES = ['analysis', 'synthesis', 'chain'] as const;
export type Route = (typeof ROUTES)[number];

export interface Field {
  readonly name: string;
  readonly lsb: number;
  readonly bits: number;
}

export interface Port {
  readonly lanes: readonly Lane[];
  readonly sidebands: readonly Field[];
}

export interface RoutePorts {
  readonly input: Port;
  readonly output: Port;
  readonly latency: number;
  readonly frameGap: number;
}

export function portOf(core: CoreEntry, side: 'inputs' | 'outputs'): Port {
  let next = busBits(core[side]);
  const sidebands = (core.sidebands?.[side] ?? []).map(({ name, width }) => ({
    name,
    lsb: (next += width) - width,
    bits: width,
  }));
  return { lanes: core[side], sidebands };
}

export const fieldsOf = ({ lanes, sidebands }: Port): Field[] => [
  ...lanes.map((lane) => ({ name: lane.name, lsb: lane.lsb, bits: laneBits(lane) })),
  ...sidebands,
];

export const portBits = (port: Port): number => Math.max(...fieldsOf(port).map(({ lsb, bits }) => lsb + bits));

export function portsOf({ analysis, synthesis }: Manifest, route: Route): RoutePorts {
  const cores = { analysis: [analysis], synthesis: [synthesis], chain: [analysis, synthesis] }[route];
  return {
    input: portOf(cores[0], 'inputs'),
    output: portOf(cores[cores.length - 1], 'outputs'),
    latency: cores.reduce((total, core) => total + core.latency, 0),
    frameGap: cores[0].frameGap ?? 0,
  };
}
