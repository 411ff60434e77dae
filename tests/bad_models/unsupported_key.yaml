# 6: 'test_interval' in an event is not supported by this version
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5, test_interval: 1 y}
hazards:
  h: x
