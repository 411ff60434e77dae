# 9: nothing fires this transition; give it a 'rate', a 'repair', 'inputs' or 'when', or a 'probability' if the chain has a 'period'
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
