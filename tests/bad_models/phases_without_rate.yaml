# 6: 'phases' needs a law that it fits; give the event a 'rate', or remove 'phases'
ghcft: 1
components:
  A:
    events:
      x: {phases: 2, probability: 0.1}
hazards:
  h: x
