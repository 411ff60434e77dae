# How often should two pumps be inspected? Frequent visits cost more; rare ones let wear become failure.
# The rates and costs are illustrative.
#
#     ghcft sweep examples/maintenance.yaml --vary 'interval=60 d..270 d:8' --vary crews.fitters.size=1,2 -o plot.html
#     ghcft allocate examples/maintenance.yaml --hazard flooding --events Pump.wear
ghcft: 1
name: Drainage of an underpass
description: Two pumps wear in phases, and an inspection finds wear before it is a failure. All data is illustrative.
mission_time: 10 y

parameters:
  interval: 90 d

crews:
  fitters: {size: 1, policy: fcfs}

components:
  Pump:
    outputs: [flow]
    events:
      wear:
        rate: 2 /y            # of each phase, so a pump left alone lasts two years on average
        phases: 4
        detectable_from: 2
        mttr: 7 d
        crew: fitters
        repair_cost: 6000
        source: illustrative
    fault_tree:
      flow.lost: wear

  Sump:
    description: One pump is enough to drain it
    inputs: [left, right]
    outputs: [level]
    fault_tree:
      level.high: left.lost and right.lost

  Underpass:
    parts: {left: Pump, right: Pump, sump: Sump}
    connections:
      - left.flow -> sump.left
      - right.flow -> sump.right
    maintenance:
      inspection: {events: [left.wear, right.wear], every: interval, renews: found, cost: 100, renewal_cost: 800}

system: Underpass

hazards:
  flooding:
    description: The road is under water
    when: sump.level.high
    downtime_cost: 2000 /h
    target: {mean_probability: 1e-5}
