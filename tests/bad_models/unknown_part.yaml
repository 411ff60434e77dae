# 11: unknown part 'c' in 'c.o'; known: 'a', 'b'
ghcft: 1
components:
  B:
    inputs: [i]
    outputs: [o]
    fault_tree: {o.lost: i.lost}
  A:
    parts: {a: B, b: B}
    connections:
      - c.o -> b.i
system: A
hazards:
  h: b.o.lost
