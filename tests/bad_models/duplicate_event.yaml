# 7: duplicate event 'x' (first on line 6); remove or rename one
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
      x: {rate: 2e-5}
hazards:
  h: x
