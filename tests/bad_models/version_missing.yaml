# 2: the format version is missing; begin the file with 'ghcft: 1'
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: x
