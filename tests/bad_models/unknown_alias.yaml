# 6: unknown alias '*law'; it must come after the whole of '&law'
ghcft: 1
components:
  A:
    events:
      x: *law
hazards:
  h: x
