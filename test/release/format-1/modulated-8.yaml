# Eight equal bands from a window and a DCT-IV, as in an audio coder, but exactly invertible.
name: modulated_8
transform: { channels: 8 }
response:
  transition: 1.5 # from a band's edge to its stopband, in widths of a band
  stopbandDb: 27
  codingGainDb: 9
structure: { family: modulated }
