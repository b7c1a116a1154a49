# An allpass of order N with 2N + 1 zeros is the maximally flat one. Its coefficients (3/7, -1/21, 1/231) are no sums of
# powers of two, so the zeros need a tolerance.
name: maximally_flat
response:
  passbandEdge: 0.2
  stopbandDb: 45
  overshootDb: 4.1
  zeros: 7
  zerosToleranceDb: 60
structure:
  recursive: true
  forms: [allpass, allpass]
  lengths: [4, 4]
