# 7: a loop runs through a negation and has no meaning: 'g'; break the loop
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
    fault_tree: {g: x and not g}
hazards:
  h: g
