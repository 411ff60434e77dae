# Failure logic that knows nothing of the car. The rates are left to each model that uses it.
ghcft: 1
name: Driver assistance
version: 1.0

components:
  ObstacleSensor:
    outputs: [detection]
    parameters: [miss_rate, ghost_rate]
    events:
      false_negative: {rate: miss_rate}
      false_positive: {rate: ghost_rate}
    fault_tree:
      detection.omission: false_negative
      detection.commission: false_positive

  # The standby sensor is a cold spare: the controller turns to it only once the primary one is lost.
  BrakeController:
    inputs: [primary, standby]
    outputs: [command]
    markov_chain:
      initial: ok
      transitions:
        - {from: ok, to: on_standby, inputs: [primary.omission]}
        - {from: on_standby, to: blind, inputs: [standby.omission]}
        - {from: ok, to: sporadic, inputs: [primary.commission, standby.commission]}
      outputs:
        command.omission: [blind]
        command.commission: [sporadic]
