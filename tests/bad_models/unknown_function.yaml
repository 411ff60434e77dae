# 8: unknown function 'atlest' in the formula 'atlest(1, x)'; did you mean 'atleast'?
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: atlest(1, x)
