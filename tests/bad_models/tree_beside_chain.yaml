# 4: a component type cannot have both 'fault_tree' and 'markov_chain'; keep one, or move one into a part
ghcft: 1
components:
  A:
    outputs: [o]
    fault_tree: {g: true}
    markov_chain:
      initial: up
      transitions:
        - {from: up, to: down, rate: 1e-5}
      outputs:
        o.lost: [down]
hazards:
  h: o.lost
