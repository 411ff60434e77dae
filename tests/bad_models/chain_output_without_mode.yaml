# 11: expected an output failure mode as 'port.mode', but found 'o'
ghcft: 1
components:
  A:
    outputs: [o]
    markov_chain:
      initial: up
      transitions:
        - {from: up, to: down, rate: 1e-5}
      outputs:
        o: [down]
hazards:
  h: o.lost
