# 9: 'seq' forbids failures and has no value; list it by itself under 'restrictions'
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
      y: {rate: 1e-5}
hazards:
  h: seq(x, y)
