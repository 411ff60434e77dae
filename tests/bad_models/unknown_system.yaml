# 2: unknown system type 'a'; did you mean 'A'?
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: x
system: a
