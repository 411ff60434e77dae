# 6: 'detectable_from' is 3, but the last phase of 'x' is 2; lower it
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5, phases: 2, detectable_from: 3}
      y: {rate: 1e-5}
hazards:
  h: x
