# 7: 'o' is not an output port; list it under 'outputs'
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
    fault_tree: {o.lost: x}
hazards:
  h: x
