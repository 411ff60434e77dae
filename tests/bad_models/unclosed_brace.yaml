# 7: not valid YAML: did not find expected ',' or '}'; check the bracket or quote that opens on line 6
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5
hazards:
  h: x
