# The emergency braking case study from Zeller and Montrone's paper on component fault trees with
# Markov chains. Two ultrasonic sensors feed a controller, which tells the engine to brake.
#
#     ghcft analyze examples/emergency_braking.yaml
#
# The paper's Table II gives 20.82 FIT for no braking and 999.58 FIT for sporadic braking.
ghcft: 1
name: Emergency braking
mission_time: 1000 min

components:
  # A fault tree says how a component's own events show at its ports. A key is port.mode.
  UltrasonicSensor:
    outputs: [echo]
    events:
      false_negative: {rate: 50000 FIT}   # misses an obstacle
      false_positive: {rate: 500 FIT}     # reports one that is not there
    fault_tree:
      echo.omission: false_negative
      echo.commission: false_positive

  # Order matters here, so this is a Markov chain: the controller turns to the standby sensor only
  # once the primary one is lost. A transition's inputs add their failure rates to its own.
  BrakeController:
    inputs: [primary, standby]
    outputs: [command]
    markov_chain:
      initial: ok
      transitions:
        - {from: ok, to: on_standby, inputs: [primary.omission]}
        - {from: on_standby, to: blind, inputs: [standby.omission]}
        - {from: ok, to: sporadic, inputs: [primary.commission, standby.commission]}
      outputs:   # the states in which each failure mode is sent
        command.omission: [blind]
        command.commission: [sporadic]

  # The engine has no failures of its own here. It passes on a wrong command.
  Engine:
    inputs: [command]
    outputs: [brake]
    fault_tree:
      brake.omission: command.omission
      brake.commission: command.commission

  # Each part has its own events, such as us1.false_negative. A connection carries every failure mode.
  Car:
    parts: {us1: UltrasonicSensor, us2: UltrasonicSensor, ebc: BrakeController, engine: Engine}
    connections:
      - us1.echo -> ebc.primary
      - us2.echo -> ebc.standby
      - ebc.command -> engine.command

system: Car

hazards:
  no_emergency_braking: engine.brake.omission
  sporadic_braking: engine.brake.commission
