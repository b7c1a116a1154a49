# Example 4.3 of Liu, Chan and Ho (2000). A pole or two take the place of an FIR step's long tail.
name: recursive_bank
response:
  passbandEdge: 0.4
  stopbandDb: [30, 29.3]
  passbandRippleDb: 0.24
  overshootDb: 0.95
  maxDelay: 13
  zeros: 1
structure:
  recursive: true # FIR, allpass and general recursive steps all compete
