# 8: unexpected 'valve' in the formula 'main valve'; expected 'and' or 'or'; a name that is not a plain word goes in backticks
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: main valve
