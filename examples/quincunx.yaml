# Two levels on the quincunx lattice, after which the low band is a plain image of half the size.
name: quincunx
wavelet: neville-4-4 # or three-step-4-2, or any symmetric wavelet for its McClellan transform
transform: { dimensions: 2, lattice: quincunx, levels: 2 }
hardware: { inputWidth: 8, unsignedInput: true, maxWidth: 640 }
