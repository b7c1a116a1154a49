# The wavelet of lossy JPEG 2000, with its four irrational steps quantised to few adders.
name: cdf97
wavelet: cdf-9/7
tolerance:
  codingGainLossDb: 0.02 # at most, of the real 9/7's 9.870 dB over five levels
  zeros: 1 # in each band
  zerosToleranceDb: 60 # the depth to which they must hold
  responseErrorDb: 30 # the difference from the real 9/7 is at least this far down
hardware:
  inputWidth: 16
  boundary: mirror
  backpressure: true
