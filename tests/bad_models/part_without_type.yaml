# 6: a part needs 'type'
ghcft: 1
components:
  A:
    parts:
      b: {description: spare}
    events:
      x: {rate: 1e-5}
hazards:
  h: x
