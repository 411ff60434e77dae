# 10: 'x' stands twice in this 'spare' gate; nothing is its own spare
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
      y: {rate: 1e-5}
    fault_tree: {g: x}
hazards:
  h: spare(x, g)
