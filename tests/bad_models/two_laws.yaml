# 6: an event has one law, but this has 'probability', 'rate'; keep one
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5, probability: 0.1}
hazards:
  h: x
