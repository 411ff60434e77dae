# 2: 'system' is missing; name the type to analyse: 'B', 'A'
ghcft: 1
components:
  B:
    inputs: [i]
    outputs: [o]
    fault_tree: {o.lost: i.lost}
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: x
