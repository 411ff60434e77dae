# 9: a transition needs 'to'
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: up
      transitions:
        - {from: up, rate: 1e-5}
      outputs:
        o.lost: [down]
hazards:
  h: o.lost
