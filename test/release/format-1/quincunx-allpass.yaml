# A diamond filter bank by Phoong's mapping. The low band passes |w1| + |w2| <= 0.7 pi.
name: quincunx_allpass
response: { passbandEdge: 0.35, stopbandDb: [26, 35] }
structure: { recursive: true, forms: [allpass, allpass] } # without forms, the cheaper of allpass and FIR kernels
transform: { dimensions: 2, lattice: quincunx }
hardware: { inputWidth: 8, unsignedInput: true, maxWidth: 640 }
