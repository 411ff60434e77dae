# 12: a connection cannot start at 'b.i', which is an input; turn the arrow round, or list the port under both 'inputs' and 'outputs'
# 12: a connection cannot end at 'a.o', which is an output; turn the arrow round, or list the port under both 'inputs' and 'outputs'
ghcft: 1
components:
  B:
    inputs: [i]
    outputs: [o]
    fault_tree: {o.lost: i.lost}
  A:
    parts: {a: B, b: B}
    connections:
      - b.i -> a.o
system: A
hazards:
  h: b.o.lost
