# 6: unknown event or gate 'z' in 'A'; known: 'x', 'y'
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5, triggered_by: z}
      y: {rate: 1e-5}
hazards:
  h: x
