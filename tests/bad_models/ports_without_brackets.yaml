# 5: expected a list in square brackets, but found 'i, j'
ghcft: 1
components:
  A:
    inputs: i, j
    events:
      x: {rate: 1e-5}
hazards:
  h: x
