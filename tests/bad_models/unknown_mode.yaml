# 13: unknown mode 'lots' on port 'o'; did you mean 'lost'?
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: up
      transitions:
        - {from: up, to: down, rate: 1e-5}
      outputs:
        o.lost: [down]
hazards:
  h: o.lots
