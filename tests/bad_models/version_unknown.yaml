# 2: unknown format version '2'; this program reads 'ghcft: 1'
ghcft: 2
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: x
