# A cold spare that begins to age when it is claimed. ghcft has no exact method for it.
ghcft: 1
mission_time: 150 h
components:
  Pumps:
    events:
      duty: {weibull: {shape: 2, scale: 100 h}}
      standby: {weibull: {shape: 2, scale: 100 h}, dormancy: 0}
system: Pumps
hazards:
  dry: spare(duty, standby)
