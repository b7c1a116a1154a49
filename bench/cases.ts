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

/** These papers give no total, so `published` is counted or estimated from their coefficients. */
export const FAMILY_CASES: readonly Case[] = [
  {
    name: 'Phoong 3.1',
    source: 'Phoong et al. 1995, example 3.1',
    spec: {
      response: {
        passbandEdge: 0.37,
        stopbandDb: [41, 32],
        passbandRippleDb: 0.1,
        overshootDb: 4.1,
        maxDelay: 15,
        zeros: [1, 1],
      },
      structure: { recursive: true },
    },
  },
  {
    name: 'Liu 4.3',
    source: 'Liu, Chan, Ho 2000, example 4.3',
    published: 45,
    spec: {
      response: {
        passbandEdge: 0.4,
        stopbandDb: [30, 29.3],
        passbandRippleDb: 0.24,
        overshootDb: 0.95,
        maxDelay: 13,
        zeros: [1, 1],
      },
      structure: { recursive: true },
    },
  },
  {
    name: 'Liu 4.4',
    source: 'Liu, Chan, Ho 2000, example 4.4',
    published: 32,
    spec: {
      response: {
        passbandEdge: 0.34,
        stopbandDb: [35.4, 36.8],
        passbandRippleDb: 0.12,
        overshootDb: 3.45,
        maxDelay: 11,
        zeros: [3, 1],
      },
      structure: { recursive: true },
    },
  },
  {
    name: 'Chan and Yeung 5, level 2',
    source: 'Chan, Yeung 2004, example 5',
    published: 92,
    spec: {
      response: {
        passbandEdge: 0.4,
        stopbandDb: [39, 39.7],
        passbandRippleDb: 0.07,
        overshootDb: 0.3,
        maxDelay: 41,
        zeros: [4, 4],
        zerosToleranceDb: 120,
        balanceDb: 0.9,
      },
    },
  },
  {
    name: 'Chan and Yeung 5, level 1',
    source: 'Chan, Yeung 2004, example 5',
    published: 200,
    spec: {
      response: {
        passbandEdge: 0.45,
        stopbandDb: [38.3, 38],
        passbandRippleDb: 0.07,
        overshootDb: 0.1,
        maxDelay: 77,
        zeros: [4, 4],
        zerosToleranceDb: 120,
        balanceDb: 0.6,
      },
    },
  },
  {
    name: 'Tsui 1',
    source: 'Tsui, Chan 2006, example 1',
    spec: {
      response: {
        passbandEdge: 0.4,
        stopbandDb: 50,
        passbandRippleDb: 0.0004,
        overshootDb: 0.01,
        maxDelay: 105,
        balanceDb: 0.1,
        phase: 'linear',
      },
    },
  },
  {
    name: 'Tsui 3',
    source: 'Tsui, Chan 2006, example 3',
    spec: {
      response: {
        passbandEdge: 0.45,
        stopbandDb: 50,
        passbandRippleDb: 0.0005,
        overshootDb: 0.6,
        maxDelay: 133,
        zeros: [2, 2],
        zerosToleranceDb: 80,
        balanceDb: 1,
      },
      structure: { recursive: true },
    },
  },
];
