# 3: parameters are defined by each other: a -> b -> a; give one of them a value
ghcft: 1
parameters: {a: b, b: a}
components:
  A:
    events:
      x: {rate: a}
hazards:
  h: x
