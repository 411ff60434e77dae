# 9: type 'B' has no parameter 'tear'; did you mean 'wear'?
ghcft: 1
components:
  B:
    parameters: {wear: }
    events: {x: {rate: wear}}
  A:
    parts:
      b: {type: B, parameters: {wear: 1, tear: 2}}
    events:
      x: {rate: 1e-5}
system: A
hazards:
  h: x
