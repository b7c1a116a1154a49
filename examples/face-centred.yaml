# A volume on the face-centred lattice. Its delays are whole planes, so their size is stated.
name: face_centred
wavelet: neville-4-2
transform: { dimensions: 3, lattice: face-centred }
hardware: { inputWidth: 12, maxWidth: 64, maxHeight: 64 }
