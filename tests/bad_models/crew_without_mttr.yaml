# 7: 'x' has a 'crew' but no repair time; give it an 'mttr', or remove 'crew'
ghcft: 1
crews: {team: {size: 1}}
components:
  A:
    events:
      x: {rate: 1e-5, crew: team}
      y: {rate: 1e-5}
hazards:
  h: x
