# 8: 'consecutive' counts periods, but its input reads no chain with a 'period'; give the chain one, or use 'held' with a time
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: consecutive(x, 3)
