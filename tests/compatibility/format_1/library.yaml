ghcft: 1
name: Plant parts
version: "1.10"
components:
  Feeder:
    outputs: {power: 24 V}
    markov_chain:
      initial: on
      transitions:
        - {from: on, to: off, rate: 2 /y, name: outage, cost: 10}
        - {from: off, to: on, repair: 0.5 /h}
      outputs: {power.lost: [off]}
  Pump:
    description: A pump that needs power
    inputs: [power]
    outputs: [flow]
    parameters: {wear: {value: 5000 FIT, source: illustrative}}
    events:
      seized: {rate: wear, mttr: 8 h}
    fault_tree:
      flow.lost: seized or power.lost
