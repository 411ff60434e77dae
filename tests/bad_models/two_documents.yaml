# 9: a second YAML document begins here; a file holds one model
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: x
---
ghcft: 1
