# 7: unknown parameter 'waer'; did you mean 'wear'?
ghcft: 1
parameters: {wear: 1e-5}
components:
  A:
    events:
      x: {rate: waer}
hazards:
  h: x
