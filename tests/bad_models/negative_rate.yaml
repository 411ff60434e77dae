# 6: 'rate' must be a finite rate of 0 or more, but it is -1e-05
ghcft: 1
components:
  A:
    events:
      x: {rate: -1e-5}
hazards:
  h: x
