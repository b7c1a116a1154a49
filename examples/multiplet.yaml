# Example 1 of Tsui and Chan (2006): a very flat, balanced bank from four linear-phase steps.
name: multiplet
response:
  passbandEdge: 0.4
  stopbandDb: 50
  passbandRippleDb: 0.0004
  overshootDb: 0.01
  balanceDb: 0.1
  maxDelay: 105
  phase: linear
structure:
  family: multiplet
  prototype: designed # or I or II, the paper's own
