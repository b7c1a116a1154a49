# A linear-phase bank whose high band rejects DC and ramps exactly.
name: linear_phase
response:
  passbandEdge: 0.4
  stopbandDb: [39.2, 30]
  passbandRippleDb: 0.1
  zeros: 2
  phase: linear
hardware:
  inputWidth: 12
  backpressure: false
