# 8: the YAML tag '!x' is not supported; remove it, or write 'not' if it is a negation
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: !x
