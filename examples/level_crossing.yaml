# The level crossing from Guck et al.'s paper on repairable dynamic fault trees, as components.
# The structure is the paper's. The rates are illustrative.
#
#     ghcft analyze examples/level_crossing.yaml
#     ghcft report examples/level_crossing.yaml -o report.html
ghcft: 1
name: Level crossing
description: Four sensors detect a train, and a controller lowers the barriers. The rates are illustrative.
mission_time: 1 y

components:
  Cable:
    description: Links all sensors to the controller
    outputs: [link]
    events:
      disconnection: {rate: 2e-6, source: illustrative}
    fault_tree:
      link.lost: disconnection

  # A trigger fails an event from outside, here through a port.
  Sensor:
    description: Detects a train
    inputs: [link]
    outputs: [signal]
    events:
      failure: {rate: 1e-5, triggered_by: link.lost, source: illustrative}
    fault_tree:
      signal.omission: failure

  Controller:
    description: Needs three of the four sensors
    inputs: [s1, s2, s3, s4]
    outputs: [command]
    events:
      failure: {rate: 1e-6, source: illustrative}
    fault_tree:
      sensors: atleast(2, s1.omission, s2.omission, s3.omission, s4.omission)
      command.omission: sensors or failure

  Motor:
    description: Drives the barriers
    outputs: [drive]
    parameters: {idle_factor: 1}
    events:
      failure: {rate: 3e-5, dormancy: idle_factor, source: illustrative}
    fault_tree:
      drive.lost: failure

  # Order matters: a switch that sticks after the changeover does no harm.
  Switch:
    description: Changes over to the spare motor
    inputs: [main, reserve]
    outputs: [drive]
    events:
      stuck: {rate: 5e-6, source: illustrative}
    fault_tree:
      no_motor: spare(main.lost, reserve.lost)
      no_changeover: pand(stuck, main.lost)
      drive.lost: no_motor or no_changeover

  Barriers:
    description: Close the road
    inputs: [command, drive]
    outputs: [closure]
    fault_tree:
      closure.omission: command.omission or drive.lost

  Crossing:
    parts:
      cable: Cable
      sensor1: Sensor
      sensor2: Sensor
      sensor3: Sensor
      sensor4: Sensor
      controller: Controller
      motor: Motor
      spare_motor: {type: Motor, parameters: {idle_factor: 0.1}}   # a warm spare
      switch: Switch
      barriers: Barriers
    connections:
      - cable.link -> sensor1.link
      - cable.link -> sensor2.link
      - cable.link -> sensor3.link
      - cable.link -> sensor4.link
      - sensor1.signal -> controller.s1
      - sensor2.signal -> controller.s2
      - sensor3.signal -> controller.s3
      - sensor4.signal -> controller.s4
      - motor.drive -> switch.main
      - spare_motor.drive -> switch.reserve
      - controller.command -> barriers.command
      - switch.drive -> barriers.drive

system: Crossing

hazards:
  crossing_fails:
    description: The barriers stay open for a train
    when: barriers.closure.omission
