# 6: the number '0,5' is ambiguous; write a decimal point and no separators, as in 1000 or 0.5
ghcft: 1
components:
  A:
    events:
      x: {probability: 0,5}
hazards:
  h: x
