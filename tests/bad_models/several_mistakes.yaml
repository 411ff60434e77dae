# 8: '5 h' is a time; expected a rate, such as '1e-5 /h' or '50 FIT'
# 9: 'probability' must be between 0 and 1, but it is 2
# 11: unknown event or gate 'z' in 'A'; known: 'x', 'y'
ghcft: 1
components:
  A:
    events:
      x: {rate: 5 h}
      y: {probability: 2}
hazards:
  h: x or z
