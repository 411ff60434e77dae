# 6: 'phases' must be a whole number from 1 to 10,000, but it is 2.5
ghcft: 1
components:
  A:
    events:
      x: {rate: 1, phases: 2.5}
hazards:
  h: x
