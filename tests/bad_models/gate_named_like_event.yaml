# 7: 'x' is both an event and a gate; rename one of them
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
    fault_tree: {x: true}
hazards:
  h: x
