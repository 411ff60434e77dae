# 9: visits with 'phases' come at random times and have no 'first'; remove one
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
      y: {rate: 1e-5}
    maintenance:
      round: {events: [x], every: 1 y, phases: 2, first: 1 d}
hazards:
  h: x
