# Four bands by predict and update. The three detail bands cancel cubics exactly.
name: neville_4
wavelet: neville-4-4
transform: { channels: 4 }
