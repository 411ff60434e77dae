# 6: expected an event as a mapping, such as {rate: ...}, but found '1e-5'
ghcft: 1
components:
  A:
    events:
      x: 1e-5
hazards:
  h: x
