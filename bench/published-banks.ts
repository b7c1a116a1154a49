// Banks from the papers, as design-file steps, with their figures under liftgen's definitions (low band, high band).
import type { DesignFile } from '../src/index.js';

type StepEntry = DesignFile['steps'][number] & { readonly taps: number[] };

function step(target: number, sign: 1 | -1, first: number, taps: number[], shift = 0, offset = 0): StepEntry {
  return { target, source: 1 - target, sign, first, taps, shift, offset };
}

export const PUBLISHED_BANKS = [
  {
    source: 'Mao, Chan, Liu, Ho 2000, example 5.1',
    passbandEdge: 0.34,
    figures: {
      stopbandDb: [39.2353, 39.1648],
      passbandRippleDb: [0.0457, 0.0462],
      overshootDb: [0.0457, 1.3962],
      zeros: [0, 0],
      balanceDb: 4.9543,
      delay: 13,
      linearPhase: false,
    },
    steps: [
      step(0, 1, -6, [-2, 8, -20, 40, -72, 191, 131, -21], 8),
      step(1, -1, -5, [-2, 9, -24, 48, -104, 336, 304, -76, 32, -7], 10),
    ],
  },
  {
    source: 'Mao, Chan, Liu, Ho 2000, example 5.2',
    passbandEdge: 0.4,
    figures: {
      stopbandDb: [39.1227, 39.458],
      passbandRippleDb: [0.0777, 0.0779],
      overshootDb: [0.0777, 1.4145],
      zeros: [0, 0],
      balanceDb: 4.5337,
      delay: 21,
      linearPhase: false,
    },
    steps: [
      step(0, 1, -9, [12, -24, 40, -65, 96, -136, 188, -296, 736, 560, -124, 44], 10),
      step(1, -1, -7, [-8, 14, -28, 46, -76, 124, -220, 672, 624, -176, 82, -48, 21, -3], 11),
    ],
  },
  {
    source: 'Liu, Chan, Ho 2000, example 4.1',
    passbandEdge: 0.4,
    figures: {
      stopbandDb: [39.067, 39.842],
      passbandRippleDb: [0.0777, 0.0774],
      overshootDb: [0.0777, 0.9461],
      zeros: [1, 1],
      balanceDb: 4.0087,
      delay: 21,
      linearPhase: false,
    },
    steps: [
      step(0, 1, -9, [2, -5, 9, -16, 22, -33, 46, -72, 184, 140, -32, 11], 8),
      step(1, -1, -7, [-3, 8, -14, 32, -60, 104, -200, 648, 644, -192, 98, -58, 27, -10], 11),
    ],
  },
  {
    source: 'Liu, Chan, Ho 2000, example 4.2',
    passbandEdge: 0.38,
    figures: {
      stopbandDb: [29.5239, 30.4784],
      passbandRippleDb: [0.1985, 0.1985],
      overshootDb: [0.1985, 1.3313],
      zeros: [3, 3],
      balanceDb: 4.7627,
      delay: 13,
      linearPhase: false,
    },
    steps: [
      step(0, 1, -6, [-6, 30, -54, 80, -149, 375, 277, -41], 9),
      step(1, -1, -5, [-5, 12, -26, 56, -100, 328, 304, -90, 43, -10], 10),
    ],
  },
  {
    source: 'Liu, Chan, Ho 2000, example 4.4',
    passbandEdge: 0.34,
    figures: {
      stopbandDb: [35.4487, 36.8638],
      passbandRippleDb: [0.0899, 0.091],
      overshootDb: [0.0899, 3.4445],
      zeros: [3, 1],
      balanceDb: 7.5338,
      delay: 11,
      linearPhase: false,
    },
    steps: [
      step(0, 1, -6, [-1, 13, -36, 72, -144, 378, 265, -35], 9),
      { ...step(1, -1, 0, [512, 241, -47, 15], 10), feedback: [482, -94, 30] },
    ],
  },
  {
    source: 'Chan, Yeung 2004, tables IX and X, the three gains rounded to 22 bits',
    passbandEdge: 0.4,
    zerosToleranceDb: 120,
    figures: {
      stopbandDb: [39.0263, 39.7043],
      passbandRippleDb: [0.0627, 0.0628],
      overshootDb: [0.2769, 0.0628],
      zeros: [4, 4],
      balanceDb: 0.8226,
      delay: 41,
      linearPhase: false,
    },
    steps: [
      step(
        1,
        -1,
        -5,
        [-13030035, 36484098, -53857478, 97290928, -190238511, 575058878, 538574780, -152885744, 72968196, -20848056],
        31,
      ),
      step(
        0,
        1,
        -9,
        [
          23726568, -65248062, 100837914, -154222692, 225402396, -332171952, 477497181, -762215997, 2099801268,
          1755766032, -453770613, 186846723, -100837914, 35589852,
        ],
        32,
      ),
      step(
        1,
        -1,
        -8,
        [
          3474676, -10424028, 19110718, -29534746, 39090105, -57332154, 83392224, -125957005, 320538861, 246701996,
          -55594816, 14767373, -6949352, 3474676,
        ],
        30,
      ),
    ],
  },
  {
    source: 'Chan, Yeung 2004, tables VII and VIII, the three gains rounded to 22 bits',
    passbandEdge: 0.45,
    zerosToleranceDb: 120,
    figures: {
      stopbandDb: [38.3949, 38.0372],
      passbandRippleDb: [0.065, 0.0652],
      overshootDb: [0.0737, 0.076],
      zeros: [4, 4],
      balanceDb: 0.596,
      delay: 77,
      linearPhase: false,
    },
    steps: [
      step(
        1,
        -1,
        -11,
        [
          -39958774, 63412837, -59069492, 95553590, -109452294, 146805061, -190238511, 245833327, -339649579, 474293274,
          -798306811, 2311528209, 2193389225, -679299158, 361366304, -221510595, 151148406, -83392224, 88604238,
          -52988809,
        ],
        33,
      ),
      step(
        0,
        1,
        -15,
        [
          91940451, -133461945, 133461945, -189812544, 213539112, -323274489, 385556730, -498257928, 613924947,
          -753318534, 969823467, -1236747357, 1749834390, -2790837561, 8013648342, 7450142352, -2245126497, 1213020789,
          -753318534, 474531360, -358864341, 160154334, -177949260, 139393587,
        ],
        34,
      ),
      step(
        1,
        -1,
        -14,
        [
          107714956, -138987040, 86866900, -178945814, 191107180, -246701996, 305771488, -359628966, 465606584,
          -533362766, 671481137, -813942853, 1113633658, -1733863324, 4787234859, 4259084107, -1242196670, 621967004,
          -383951698, 208480560, -168521786, 97290928,
        ],
        34,
      ),
    ],
  },
];
