# Four equal bands that have linear phase and are orthogonal too.
name: lattice_4_channel
transform: { channels: 4 }
response:
  transition: 1 # from a band's edge to its stopband, in widths of a band
  stopbandDb: 25
  orthogonalityDb: 40
  phase: linear
structure: { family: linear-phase }
