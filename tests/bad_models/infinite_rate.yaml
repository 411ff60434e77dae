# 6: 'rate' must be a finite rate of 0 or more, but it is inf
ghcft: 1
components:
  A:
    events:
      x: {rate: inf}
hazards:
  h: x
