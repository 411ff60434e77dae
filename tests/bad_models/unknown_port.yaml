# 11: unknown port 'out' on 'B'; known: 'o'
ghcft: 1
components:
  B:
    inputs: [i]
    outputs: [o]
    fault_tree: {o.lost: i.lost}
  A:
    parts: {a: B, b: B}
    connections:
      - a.out -> b.i
system: A
hazards:
  h: b.o.lost
