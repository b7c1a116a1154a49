import type { Manifest } from '../formats/manifest-file.js';
import type { Transcript } from '../tools/run.js';
import { portsOf, type Route } from './ports.js';
import { describeBus, stimulusId, type Vectors } from './vectors.js';

/** The outcome of one stimulus in one simulator. */
export interface Check {
  /** A core's name, or both for the chain. */
  readonly core: string;
  readonly route: Route;
  readonly stimulus: string;
  /** Output beats that were compared and agreed. */
  readonly beats: number;
  readonly failure?: string;
  /** A chain through narrowed bands, which is held to the model and not to its own input. */
  readonly isLossy?: boolean;
}

const FAULTS: Record<string, (got: string, expected: string) => string> = {
  mismatch: (got, expected) => `got ${got}; expected ${expected}`,
  withdrawn: (_, expected) => `tvalid fell before the beat was taken; expected ${expected}`,
  late: (_, expected) => `no beat came in time; expected ${expected}`,
  extra: (got) => `got ${got}; expected no more beats`,
  undefined: () => 'tvalid or tready is undefined',
};

const VERDICT =
  /^\s*(?:PASS (\S+) (\d+)|FAIL (\S+) beat (\d+) (mismatch|withdrawn|late|extra|undefined|latency) got (\S+) expected (\S+))\s*$/gm;

/** For each stimulus that passed, the first assertion in a core that failed during it. */
function brokenAssertions(output: string): Map<string, string> {
  const broken = new Map<string, string>();
  let first: string | undefined;
  for (const [, assertion, passed] of output.matchAll(/(\w+: \w+ left its range)|^\s*(?:PASS (\S+)|FAIL )/gm)) {
    if (passed && first) broken.set(passed, first);
    first = assertion ? (first ?? assertion) : undefined;
  }
  return broken;
}

/** Starts the failure of a stimulus on which the bench gave no verdict. */
export const NOT_SIMULATED = 'was not simulated';

/**
 * Reads a bench's lines. A stimulus passes only by a line that says that all its beats were compared, and the last one
 * only if the bench then came to its end.
 */
export function checksOf({ output, trouble }: Transcript, manifest: Manifest, played: readonly Vectors[]): Check[] {
  const lines = new Map([...output.matchAll(VERDICT)].map((line) => [line[1] ?? line[3], line]));
  const [analysis, synthesis] = [manifest.analysis, manifest.synthesis].map((core) => core.wrapper ?? core);
  const cores = { analysis: analysis.top, synthesis: synthesis.top, chain: `${analysis.top} into ${synthesis.top}` };
  const hasFailed = [...lines.values()].some((line) => line[3] !== undefined);
  const assertions = brokenAssertions(output);
  const hasEnded = /^DONE/m.test(output) && (hasFailed || !trouble);
  return played.map((vectors, i) => {
    const { route, name, outputs } = vectors;
    const check = {
      core: cores[route],
      route,
      stimulus: name,
      ...(route === 'chain' && manifest.lossless === false && { isLossy: true }),
    };
    const [, , compared, , beat, fault, got, expected] = lines.get(stimulusId(vectors)) ?? [];
    if (fault === 'latency') {
      const failure = `the first beat came in clock ${got}, and by the latency in manifest.json it is due in clock ${expected}`;
      return { ...check, beats: 0, failure };
    }
    if (fault) {
      const [shown, wanted] = [got, expected].map((bus) => describeBus(bus, portsOf(manifest, route).output));
      return { ...check, beats: Number(beat), failure: `beat ${beat}: ${FAULTS[fault](shown, wanted)}` };
    }
    const unjudged = (why: string): Check => ({ ...check, beats: 0, failure: `${NOT_SIMULATED}: ${why}` });
    if (!compared || (i === played.length - 1 && !hasEnded)) return unjudged(trouble ?? 'the simulator ended early');
    if (outputs === 0 || Number(compared) !== outputs) return unjudged(`${compared} of ${outputs} beats were compared`);
    const assertion = assertions.get(stimulusId(vectors));
    return { ...check, beats: outputs, ...(assertion && { failure: `an assertion failed in ${assertion}` }) };
  });
}
