# 10: 'g' is not a basic event, so a visit cannot renew it; list the events below it
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5}
      y: {rate: 1e-5}
    fault_tree: {g: x or y}
    maintenance:
      round: {events: [g], every: 1 y}
hazards:
  h: x
