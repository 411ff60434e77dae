# 6: unknown key 'rate:1e-5' in an event; put a space after the colon
ghcft: 1
components:
  A:
    events:
      x: {rate:1e-5}
hazards:
  h: x
