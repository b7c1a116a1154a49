# An orthogonal IIR wavelet, bit-exact on frames. Synthesis runs backwards through each frame.
name: butterworth
wavelet: butterworth-7
hardware: { boundary: zero, maxLength: 256 }
