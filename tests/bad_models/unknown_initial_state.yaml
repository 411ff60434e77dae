# 7: no transition leaves initial state 'ok'; known: 'up'
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: ok
      transitions:
        - {from: up, to: down, rate: 1e-5}
      outputs:
        o.lost: [down]
hazards:
  h: o.lost
