# 3: the number '1,000 h' is ambiguous; write a decimal point and no separators, as in 1000 or 0.5
ghcft: 1
mission_time: 1,000 h
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: x
