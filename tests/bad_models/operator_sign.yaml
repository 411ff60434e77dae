# 8: unexpected '&' in the formula 'x && x'; write 'and'
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: x && x
