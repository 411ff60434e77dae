# 8: 'held' is not supported
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: held(x, 1 s)
