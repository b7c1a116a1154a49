# 32 equal bands with the figures of example 4 of Chan and Yeung (2004).
name: uniform_32
response: # of the whole tree
  passbandEdge: 0.4875 # every transition is 1 - 2 * 0.4875 = 0.025 of Nyquist wide
  stopbandDb: 37
  overshootDb: 0.5
  maxDelay: 2185
  phase: linear
structure:
  family: triplet # two steps would need more taps than a step may have
transform:
  levels: 5
  split: all
