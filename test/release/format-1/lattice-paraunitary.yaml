# An orthogonal bank: noise in the bands is noise of the same power at the output.
name: lattice_paraunitary
response:
  passbandEdge: 0.35
  stopbandDb: 40
  orthogonalityDb: 40 # crosstalk between the bands and their shifts, at least this far down
structure: { family: paraunitary }
