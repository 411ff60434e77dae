# 5: type 'A' contains itself: A -> A; give this part another type
ghcft: 1
components:
  A:
    parts: {a: A}
    events:
      x: {rate: 1e-5}
hazards:
  h: x
system: A
