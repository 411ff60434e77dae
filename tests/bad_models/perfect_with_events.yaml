# 4: a 'perfect' component type has no failures; remove 'perfect' or its 'events'
ghcft: 1
components:
  A:
    perfect: true
    events:
      x: {rate: 1e-5}
hazards:
  h: x
