# 3: unknown key 'mision_time' in a model; did you mean 'mission_time'?
ghcft: 1
mision_time: 1 y
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: x
