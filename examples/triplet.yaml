# Three steps make the bands cross at half Nyquist, which two linear-phase steps cannot.
name: triplet
response:
  passbandEdge: 0.4
  stopbandDb: 40
  passbandRippleDb: 0.07
  balanceDb: 0.6 # at most this far apart at half Nyquist
  zeros: 2
  zerosToleranceDb: 100 # exact zeros would exclude the balance
  phase: linear
structure:
  family: triplet # auto would choose one too
