# 11: the output 'o.lost' has no states; list those in which it is sent
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: up
      transitions:
        - {from: up, to: down, rate: 1e-5}
      outputs:
        o.lost: []
hazards:
  h: o.lost
