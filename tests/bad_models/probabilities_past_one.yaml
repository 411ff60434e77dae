# 11: the probabilities out of state 'a' sum to 1.1; lower them to 1 or less
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: a
      period: 1 s
      transitions:
        - {from: a, to: b, probability: 0.7}
        - {from: a, to: c, probability: 0.4}
      outputs: {o.x: [b]}
hazards:
  h: o.x
