# 8: 'pand' is not supported
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: pand(x, x)
