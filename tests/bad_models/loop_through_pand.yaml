# 9: a loop runs through 'pand' and has no meaning: 'g'; break the loop
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
      y: {rate: 1e-5}
    fault_tree:
      g: pand(x, g)
hazards:
  h: x
