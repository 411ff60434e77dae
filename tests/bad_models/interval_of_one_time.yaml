# 6: an interval is two times, the least and the greatest, such as [1 s, 5 s]
ghcft: 1
components:
  A:
    events:
      x: {duration: 5 s}
hazards:
  h: x
