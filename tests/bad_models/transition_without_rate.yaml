# 9: nothing fires this transition; give it a 'rate', a 'repair', 'inputs' or 'when'
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: up
      transitions:
        - {from: up, to: down}
      outputs:
        o.lost: [down]
hazards:
  h: o.lost
