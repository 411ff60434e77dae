# 6: 'dormancy' must be a finite number of 0 or more, but it is -1
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5, dormancy: -1}
      y: {rate: 1e-5}
hazards:
  h: x
