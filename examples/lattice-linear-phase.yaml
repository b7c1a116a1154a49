# A lattice whose bands stay exactly symmetric, whatever its constants are rounded to.
name: lattice_linear_phase
response:
  passbandEdge: 0.3
  stopbandDb: 35
  passbandRippleDb: 0.5
  phase: linear
structure: { family: linear-phase }
