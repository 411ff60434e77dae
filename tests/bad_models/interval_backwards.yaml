# 6: the least 'duration', 5 s, exceeds the greatest, 1 s; write [least, greatest]
ghcft: 1
components:
  A:
    events:
      x: {duration: [5 s, 1 s]}
hazards:
  h: x
