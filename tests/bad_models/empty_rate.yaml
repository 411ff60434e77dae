# 6: expected a rate, but found nothing
ghcft: 1
components:
  A:
    events:
      x: {rate: }
hazards:
  h: x
