// A structure is one way from a spec to a design.
import type { Design, SignalDesign } from '../ladder/design.js';
import type { ChannelSpec, Spec } from '../ladder/spec.js';
import type { WaveletSpec } from '../ladder/wavelet-spec.js';
import type { SearchControls } from '../search/search.js';

export type AnySpec = Spec | WaveletSpec | ChannelSpec;

export interface StructureControls extends SearchControls {
  readonly say: (message: string) => void;
}

export interface FoundDesign {
  readonly design: Design;
  /** The design of one dimension that the search made, which a design on a lattice no longer shows. */
  readonly line?: SignalDesign;
}

/** Stopped by the signal, a search gives its best design so far, or throws if it has none. */
export type StructureSearch<Result = FoundDesign> = (controls: StructureControls) => Promise<Result>;

export interface BankStructure<Result = FoundDesign> {
  readonly name: string;
  /** The search for a spec; none if the spec is not this structure's. */
  readonly searchFor: (spec: AnySpec) => StructureSearch<Result> | undefined;
}

export const withWavelet = (spec: AnySpec): WaveletSpec | undefined => ('wavelet' in spec ? spec : undefined);

export const withTwoBands = (spec: AnySpec): Spec | undefined =>
  'wavelet' in spec || 'channels' in spec ? undefined : spec;
