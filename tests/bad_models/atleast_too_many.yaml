# 8: 'atleast' asks for 3 of 2 inputs and can never hold; lower it
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: atleast(3, x, x)
