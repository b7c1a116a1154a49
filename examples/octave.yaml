# Seven bands an octave apart, as for audio. One ladder serves all six levels.
name: octave
response: # of each level
  passbandEdge: 0.36
  stopbandDb: 40
  overshootDb: 0.5
  zeros: 1
transform:
  levels: 6
