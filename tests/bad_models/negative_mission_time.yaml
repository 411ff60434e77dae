# 3: 'mission_time' must be a time above 0, or inf, but it is -1
ghcft: 1
mission_time: -1 h
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: x
