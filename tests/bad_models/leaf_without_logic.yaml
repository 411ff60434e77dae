# 4: 'B' has no failure logic; give it a 'fault_tree' or a 'markov_chain', or declare it 'perfect: true' or 'passes_through: true'
ghcft: 1
components:
  B: {outputs: [o]}
  A:
    parts: {b: B}
    events:
      x: {rate: 1e-5}
system: A
hazards:
  h: x
