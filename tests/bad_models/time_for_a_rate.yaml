# 6: '1000 h' is a time; expected a rate, such as '1e-5 /h' or '50 FIT'
ghcft: 1
components:
  A:
    events:
      x: {rate: 1000 h}
hazards:
  h: x
