# 8: unexpected 'xor' in the formula 'x xor x'; write xor(a, b)
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: x xor x
