# 9: a transition has a 'rate' or a 'repair', not both; write two transitions
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: up
      transitions:
        - {from: up, to: down, rate: 1, repair: 2}
      outputs:
        o.lost: [down]
hazards:
  h: o.lost
