# 11: unknown state 'dwon'; did you mean 'down'?
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: up
      transitions:
        - {from: up, to: down, rate: 1e-5}
      outputs:
        o.lost: [dwon]
hazards:
  h: o.lost
