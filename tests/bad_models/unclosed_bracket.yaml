# 8: unexpected end in the formula '(x or x'; expected ')'
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: (x or x
