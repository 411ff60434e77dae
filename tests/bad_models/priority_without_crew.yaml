# 6: 'priority' has no meaning without 'crew'; add that, or remove 'priority'
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5, mttr: 8, priority: 1}
      y: {rate: 1e-5}
hazards:
  h: x
