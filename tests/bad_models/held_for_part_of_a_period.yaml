# 13: 'held' for 5 s is not a whole number of periods of 2 s; write 4 s or 6 s
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: a
      period: 2 s
      transitions:
        - {from: a, to: b, probability: 0.1}
      outputs: {o.x: [b]}
hazards:
  h: held(o.x, 5 s)
