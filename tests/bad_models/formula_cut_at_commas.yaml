# 8: inside braces or square brackets YAML cuts 'atleast(1, x, x)' at its commas; put it in quotes
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: {when: atleast(1, x, x)}
