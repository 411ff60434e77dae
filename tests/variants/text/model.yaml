ghcft: 1
mission_time: 1000 min
parameters:
  wear: {mul: [0.5, 1e-4]}
components:
  Supply:
    outputs: [power]
    markov_chain:
      initial: up
      transitions:
        - {from: up, to: down, rate: 2.5e-4 /h}
      outputs:
        power.lost: [down]
  Pump:
    inputs: [power]
    outputs: [flow]
    events:
      seized: {rate: wear}
      stuck: &law {probability: 0.125}
      blocked: *law
    fault_tree:
      flow.lost: seized or power.lost or (stuck and blocked)
  Plant:
    parts:
      supply: Supply
      main: Pump
    connections:
      - supply.power -> main.power
hazards:
  dry: {when: "atleast(1, main.flow.lost)"}
