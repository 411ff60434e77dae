# 8: a restriction is seq(a, b) or mutex(a, b); inside square brackets, put quotes around it
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
      y: {rate: 1e-5}
    restrictions: [x and y]
hazards:
  h: x
