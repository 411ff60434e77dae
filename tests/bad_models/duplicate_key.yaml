# 6: duplicate key 'rate' (first on line 6); remove or rename one
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5, rate: 2e-5}
hazards:
  h: x
