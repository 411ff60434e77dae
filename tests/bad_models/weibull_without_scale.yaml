# 6: a Weibull law needs 'scale'
ghcft: 1
components:
  A:
    events:
      x: {weibull: {shape: 2}}
hazards:
  h: x
