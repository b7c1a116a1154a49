# Example 3.1 of Phoong, Kim, Vaidyanathan and Ansari (1995): both steps are allpass filters.
name: allpass
response:
  passbandEdge: 0.37
  stopbandDb: [41, 32]
  overshootDb: 4.1 # two allpass steps leave a bump at half Nyquist
  maxDelay: 15
  zeros: 1
structure:
  recursive: true
  forms: [allpass, allpass]
