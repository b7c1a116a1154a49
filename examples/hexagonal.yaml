# Four bands on the hexagonal lattice. Mirroring would mix its cosets, so the edges are clamped.
name: hexagonal
wavelet: neville-4-2
transform: { dimensions: 2, lattice: hexagonal }
hardware: { inputWidth: 8, unsignedInput: true, maxWidth: 640 }
