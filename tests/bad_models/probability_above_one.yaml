# 6: 'probability' must be between 0 and 1, but it is 1.5
ghcft: 1
components:
  A:
    events:
      x: {probability: 1.5}
hazards:
  h: x
