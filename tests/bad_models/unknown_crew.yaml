# 7: unknown crew 'teem'; did you mean 'team'?
ghcft: 1
crews: {team: {size: 1}}
components:
  A:
    events:
      x: {rate: 1e-5, mttr: 8, crew: teem}
      y: {rate: 1e-5}
hazards:
  h: x
