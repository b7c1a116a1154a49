# Example 5.1 of Mao, Chan, Liu and Ho (2000), for which the paper needs 39 adders.
name: lowdelay
response:
  passbandEdge: 0.34 # fraction of Nyquist; the stopband begins at 1 minus it
  stopbandDb: [39.2, 39.1] # at least: [low band, high band]
  passbandRippleDb: 0.05 # at most
  overshootDb: 1.4 # at most
  maxDelay: 13 # samples, from analysis to reconstruction
hardware:
  inputWidth: 16
