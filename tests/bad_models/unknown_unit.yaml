# 6: unknown unit 'fti' in '5 FTI'; times take ms, s, min, h, d or y, rates take FIT or /unit, and there is no arithmetic
ghcft: 1
components:
  A:
    events:
      x: {rate: 5 FTI}
hazards:
  h: x
