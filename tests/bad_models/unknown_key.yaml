# 6: unknown key 'mtr' in an event; did you mean 'mttr'?
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5, mtr: 8 h}
hazards:
  h: x
