ghcft: 1
name: Format 1
description: One of most things that the format has. All data is illustrative.
mission_time: 2 y
include: [library.yaml, standard]
rate_tables: [rates.csv]
parameters:
  leak_rate: {lognormal: {median: 2e-6 /h, error_factor: 3}}
crews:
  fitters: {size: 1, policy: priority}
components:
  Cable: {inputs: [in], outputs: [out], passes_through: true}
  Frame: {perfect: true}
  Valve:
    events:
      stuck: {test_interval: 1 y, coverage: 0.95}
  Watch:
    inputs: [feed]
    outputs: [alarm]
    markov_chain:
      initial: armed
      transitions:
        - {from: armed, to: weak, rate: 1e-5, inputs: [feed.lost]}
        - {from: weak, to: dead, rate: 1e-4}
      outputs:
        alarm.lost: {states: [dead], description: No alarm}
  Receiver:
    outputs: [fix]
    markov_chain:
      period: 1 h
      initial: good
      transitions:
        - {from: good, to: bad, probability: 1e-3}
        - {from: bad, to: good, probability: 0.9}
      outputs: {fix.bad: [bad]}
  Station:
    events:
      main: {rate: 2 /y, phases: 3, detectable_from: 2, mttr: 8 h, crew: fitters, priority: 1, repair_cost: 900}
      standby: {rate: 1 /y, dormancy: 0.1, mttr: 8 h, crew: fitters}
      switch: {rate: 0.05 /y}
    outputs: [flow]
    fault_tree:
      flow.lost: spare(main, standby) or pand(switch, main)
    maintenance:
      round: {events: [main], every: 90 d, cost: 50, renewal_cost: 300}
  Plant:
    parts:
      supply: Feeder
      battery: Feeder
      cable: Cable
      frame: Frame
      duty: Pump
      backup: {type: Pump, parameters: {wear: 9000 FIT}}
      v1: Valve
      v2: Valve
      watch: Watch
      receiver: Receiver
      station: Station
    connections:
      - supply.power -> cable.in
      - {from: cable.out, to: duty.power}
      - cable.out -> backup.power
      - battery.power -> watch.feed
    common_causes:
      same_batch: {members: [v1.stuck, v2.stuck], beta: 0.05}
    events:
      leak: {rate: leak_rate, duration: [1 min, 2 min]}
      worn seal: {weibull: {shape: 1.5, scale: 10 y}, duration: [10 s, 30 s]}
      no gauge: {probability: 1 %, duration: [0, 5 s]}
    fault_tree:
      spill: {formula: "atleast(2, leak, `worn seal`, `no gauge`)", delay: [1 s, 2 s]}
system: Plant
hazards:
  no_cooling: duty.flow.lost and backup.flow.lost
  no_shutoff: {when: v1.stuck and v2.stuck, target: {mean_probability: 1e-2}}
  no_alarm: watch.alarm.lost
  no_fix: consecutive(receiver.fix.bad, 3)
  dry: {when: station.flow.lost, downtime_cost: 2000 /h, description: The station stands still}
  spilt: spill
