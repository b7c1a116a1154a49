// The streams of a route through the rig, each as one bus: tdata, and above it the sidebands.
import { busBits, laneBits, sampleSide, type Lane, type Side } from '../interface/core.js';
import type { CoreEntry, Manifest } from '../formats/manifest-file.js';
import type { Role } from '../ladder/ladder.js';

/** What the rig connects, in the order of its `route` input. */
export const ROUTES = ['analysis', 'synthesis', 'chain'] as const;
export type Route = (typeof ROUTES)[number];

export interface Field {
  readonly name: string;
  readonly lsb: number;
  readonly bits: number;
  /** What the bus carries for a value of 0. */
  readonly zero?: number;
  /** One wire, and no vector. */
  readonly isFlag?: boolean;
}

export interface StreamPort {
  readonly lanes: readonly Lane[];
  readonly sidebands: readonly Field[];
}

export interface RoutePorts {
  readonly input: StreamPort;
  readonly output: StreamPort;
  readonly latency: number;
  readonly frameGap: number;
  readonly roundGap: number;
}

function packedPort(lanes: readonly Lane[], sidebands: readonly Omit<Field, 'lsb'>[]): StreamPort {
  let next = busBits(lanes);
  return { lanes, sidebands: sidebands.map((field) => ({ ...field, lsb: (next += field.bits) - field.bits })) };
}

export const portOf = (core: CoreEntry, side: Side): StreamPort =>
  packedPort(
    core[side],
    (core.sidebands?.[side] ?? []).map(({ name, width, isFlag }) => ({ name, bits: width, isFlag })),
  );

/** The port that a wrapper puts in the place of one with a pair of samples. */
function serialPort({ lanes: [lane], sidebands }: StreamPort): StreamPort {
  return packedPort(
    [{ ...lane, name: 'sample' }],
    sidebands.filter(({ name }) => name !== 'tkeep'),
  );
}

/** The port that the rig connects: the wrapper's, if it has one of its own. */
export function outerPortOf(manifest: Manifest, role: Role, side: Side): StreamPort {
  const port = portOf(manifest[role], side);
  return manifest[role].wrapper && side === sampleSide(role) ? serialPort(port) : port;
}

export const zeroOf = ({ width, unsigned }: Lane): number => (unsigned ? 2 ** (width - 1) : 0);

export const fieldsOf = ({ lanes, sidebands }: StreamPort): Field[] => [
  ...lanes.map((lane) => ({ name: lane.name, lsb: lane.lsb, bits: laneBits(lane), zero: zeroOf(lane) })),
  ...sidebands,
];

export const portBits = (port: StreamPort): number => Math.max(...fieldsOf(port).map(({ lsb, bits }) => lsb + bits));

/** The cores at the two ends of a route. */
export const endsOf = (route: Route): [Role, Role] => (route === 'chain' ? ['analysis', 'synthesis'] : [route, route]);

export function portsOf(manifest: Manifest, route: Route): RoutePorts {
  const [first, last] = endsOf(route);
  return {
    input: outerPortOf(manifest, first, 'inputs'),
    output: outerPortOf(manifest, last, 'outputs'),
    latency: manifest[first].latency + (first === last ? 0 : manifest[last].latency),
    frameGap: manifest[first].frameGap ?? 0,
    roundGap: manifest[first].wrapper?.roundGap ?? 0,
  };
}
