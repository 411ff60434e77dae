# 8: not valid YAML: found character that cannot start any token; put quotes around a value that begins with `
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
hazards:
  h: `x`
