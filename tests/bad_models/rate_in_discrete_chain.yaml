# 10: a chain with a 'period' takes no 'rate'; give a 'probability' per period, or remove 'period'
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: a
      period: 1 s
      transitions:
        - {from: a, to: b, rate: 0.7}
      outputs: {o.x: [b]}
hazards:
  h: o.x
