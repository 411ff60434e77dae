# 3: expected one of 'fcfs', 'priority', 'any', but found 'lifo'
ghcft: 1
crews: {team: {policy: lifo}}
components:
  A:
    events:
      x: {rate: 1e-5}
      y: {rate: 1e-5}
hazards:
  h: x
