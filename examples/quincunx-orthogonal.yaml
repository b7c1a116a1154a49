# An orthogonal bank for images that splits off a diamond of low frequencies.
name: quincunx_orthogonal
transform: { lattice: quincunx, levels: 1 }
response:
  passbandEdge: 0.2 # the diamond |ω1| + |ω2| ≤ 0.4π
  stopbandDb: 25
  zeros: 1
  zerosToleranceDb: 50
structure: { family: paraunitary }
hardware: { inputWidth: 8, unsignedInput: true, maxWidth: 512 }
