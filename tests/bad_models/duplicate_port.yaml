# 5: duplicate port 'i' (first on line 5); remove or rename one
ghcft: 1
components:
  A:
    inputs: [i, i]
    events:
      x: {rate: 1e-5}
hazards:
  h: x
