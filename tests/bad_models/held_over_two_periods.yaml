# 23: 'held' reads chains with different periods, '1 s', '2 s'; give the chains one period, or write one 'held' for each
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: a
      period: 1 s
      transitions:
        - {from: a, to: b, probability: 0.1}
      outputs: {o.x: [b]}
  B:
    outputs: [o]
    markov_chain:
      initial: a
      period: 2 s
      transitions:
        - {from: a, to: b, probability: 0.1}
      outputs: {o.x: [b]}
  C:
    parts: {a: A, b: B}
hazards:
  h: held(a.o.x and b.o.x, 4 s)
