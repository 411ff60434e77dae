# 7: 'rate' must be a finite rate of 0 or more, but parameter 'life' is a time
ghcft: 1
parameters: {life: 10 y}
components:
  A:
    events:
      x: {rate: life}
hazards:
  h: x
