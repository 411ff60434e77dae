# 6: 'demanded_by' needs a law that it fits; give the event a 'probability', or remove 'demanded_by'
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5, demanded_by: y}
      y: {rate: 1e-5}
hazards:
  h: x
