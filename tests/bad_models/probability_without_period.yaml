# 9: a transition's 'probability' is per period, but this chain has none; give the chain a 'period', or the transition a 'rate'
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: a
      transitions:
        - {from: a, to: b, probability: 0.1}
      outputs: {o.x: [b]}
hazards:
  h: o.x
