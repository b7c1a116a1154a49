# The reversible transform of JPEG 2000, on HD video: three levels, columns first, with mirrored edges.
name: jpeg2000_image
wavelet: jpeg2000-5/3
transform: { dimensions: 2, levels: 3 }
hardware: { inputWidth: 8, unsignedInput: true, maxWidth: 1920 }
