# 6: 'mttr' needs a law that it fits; give the event a 'rate', or remove 'mttr'
ghcft: 1
components:
  A:
    events:
      x: {probability: 0.1, mttr: 8 h}
hazards:
  h: x
