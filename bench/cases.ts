// Specs that the papers' examples meet, with the adders that the papers give where they quantised their taps.
import type { SpecFile } from '../src/index.js';

export interface Case {
  readonly name: string;
  readonly source: string;
  readonly published?: number;
  readonly spec: SpecFile;
}

export const TWO_STEP_CASES: readonly Case[] = [
  {
    name: 'Mao 5.1',
    source: 'Mao, Chan, Liu, Ho 2000, example 5.1',
    published: 39,
    spec: {
      response: {
        passbandEdge: 0.34,
        stopbandDb: [39.2, 39.1],
        passbandRippleDb: 0.05,
        overshootDb: 1.4,
        maxDelay: 13,
      },
    },
  },
  {
    name: 'Mao 5.2',
    source: 'Mao, Chan, Liu, Ho 2000, example 5.2',
    published: 64,
    spec: {
      response: {
        passbandEdge: 0.4,
        stopbandDb: [39.1, 39.4],
        passbandRippleDb: 0.08,
        overshootDb: 1.42,
        maxDelay: 21,
      },
    },
  },
  {
    name: 'Liu 4.1',
    source: 'Liu, Chan, Ho 2000, example 4.1',
    published: 59,
    spec: {
      response: {
        passbandEdge: 0.4,
        stopbandDb: [39, 39.8],
        passbandRippleDb: 0.09,
        overshootDb: 0.95,
        maxDelay: 21,
        zeros: [1, 1],
      },
    },
  },
  {
    name: 'Liu 4.2',
    source: 'Liu, Chan, Ho 2000, example 4.2',
    published: 52,
    spec: {
      response: {
        passbandEdge: 0.38,
        stopbandDb: [29.5, 30.4],
        passbandRippleDb: 0.2,
        overshootDb: 1.34,
        maxDelay: 13,
        zeros: [3, 3],
      },
    },
  },
  {
    name: 'Phoong 3.2',
    source: 'Phoong et al. 1995, example 3.2',
    spec: {
      response: {
        passbandEdge: 0.4,
        stopbandDb: [39.2, 30],
        passbandRippleDb: 0.1,
        overshootDb: 1.1,
        maxDelay: 33,
        zeros: [2, 2],
        phase: 'linear',
      },
    },
  },
  {
    name: 'Chan 2',
    source: 'Chan, Pun, Ho 2004, example 2',
    spec: {
      response: {
        passbandEdge: 0.44,
        stopbandDb: [44, 45],
        passbandRippleDb: 0.06,
        overshootDb: 1.5,
        maxDelay: 63,
        zeros: [2, 1],
        phase: 'linear',
      },
    },
  },
];
