# 11: cannot read the connection 'a.o b.i'; write one arrow between two ports, as in 'a.port -> b.port'
ghcft: 1
components:
  B:
    inputs: [i]
    outputs: [o]
    fault_tree: {o.lost: i.lost}
  A:
    parts: {a: B, b: B}
    connections:
      - a.o b.i
system: A
hazards:
  h: b.o.lost
