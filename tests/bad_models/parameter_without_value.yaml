# 8: parameter 'wear' of 'B' has no default; give it a value under 'parameters'
ghcft: 1
components:
  B:
    parameters: {wear: }
    events: {x: {rate: wear}}
  A:
    parts: {b: B}
    events:
      x: {rate: 1e-5}
system: A
hazards:
  h: x
