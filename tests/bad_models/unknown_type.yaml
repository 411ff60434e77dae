# 6: unknown component type 'Pmp'; did you mean 'Pump'?
ghcft: 1
components:
  Pump: {perfect: true}
  A:
    parts: {b: Pmp}
    events:
      x: {rate: 1e-5}
system: A
hazards:
  h: x
