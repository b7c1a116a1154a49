# Four equal bands with the figures of example 5 of Chan and Yeung (2004).
name: uniform_4
response: # of the whole tree
  passbandEdge: 0.45 # every transition is 1 - 2 * 0.45 = 0.1 of Nyquist wide
  stopbandDb: 38
  overshootDb: 0.5
  maxDelay: 165
transform:
  levels: 2
  split: all
