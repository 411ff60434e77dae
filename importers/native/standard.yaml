# The standard library. Signals are demands: 'omission' is one that is missing, 'commission' one that is
# not wanted. Nothing is repaired. No chain has inputs, since it would forget failures before it listens.
ghcft: 1
name: standard
version: 1.0

components:
  Sensor:
    description: Misses what is there, or reports what is not.
    outputs: [signal]
    parameters: [omission_rate, commission_rate]
    events: &sensing
      false_negative: {rate: omission_rate}
      false_positive: {rate: commission_rate}
    fault_tree:
      signal.omission: false_negative
      signal.commission: false_positive

  PoweredSensor:
    description: A sensor that is also silent without power.
    inputs: [power]
    outputs: [signal]
    parameters: [omission_rate, commission_rate]
    events: *sensing
    fault_tree:
      signal.omission: false_negative or power.omission
      signal.commission: false_positive

  Actuator:
    description: Follows its command, unless it is dead or acts by itself.
    inputs: [command]
    outputs: [action]
    parameters: [omission_rate, commission_rate]
    events: &acting
      dead: {rate: omission_rate}
      spurious: {rate: commission_rate}
    fault_tree:
      action.omission: dead or command.omission
      action.commission: spurious or command.commission

  PoweredActuator:
    description: An actuator that needs power to act.
    inputs: [command, power]
    outputs: [action]
    parameters: [omission_rate, commission_rate]
    events: *acting
    fault_tree:
      action.omission: dead or command.omission or power.omission
      action.commission: spurious or command.commission

  Supply:
    description: A source of power that can be lost.
    outputs: [power]
    parameters: [omission_rate]
    events:
      dead: {rate: omission_rate}
    fault_tree:
      power.omission: dead

  Bus:
    description: Carries a signal, and can lose it or make one up.
    inputs: [sent]
    outputs: [received]
    parameters: [omission_rate, commission_rate]
    events: *acting
    fault_tree:
      received.omission: dead or sent.omission
      received.commission: spurious or sent.commission

  Voter1oo2:
    description: Demands when either channel does.
    inputs: [a, b]
    outputs: [vote]
    parameters: [omission_rate, commission_rate]
    events: *acting
    fault_tree:
      vote.omission: dead or (a.omission and b.omission)
      vote.commission: spurious or a.commission or b.commission

  Voter2oo2:
    description: Demands when both channels do.
    inputs: [a, b]
    outputs: [vote]
    parameters: [omission_rate, commission_rate]
    events: *acting
    fault_tree:
      vote.omission: dead or a.omission or b.omission
      vote.commission: spurious or (a.commission and b.commission)

  Voter2oo3:
    description: Demands when two of three channels do.
    inputs: [a, b, c]
    outputs: [vote]
    parameters: [omission_rate, commission_rate]
    events: *acting
    fault_tree:
      vote.omission: dead or atleast(2, a.omission, b.omission, c.omission)
      vote.commission: spurious or atleast(2, a.commission, b.commission, c.commission)

  Watchdog:
    description: Trips when the heartbeat stops. A false heartbeat defeats it.
    inputs: [heartbeat]
    outputs: [trip]
    parameters: [omission_rate, commission_rate]
    events: *acting
    fault_tree:
      trip.omission: (dead and heartbeat.omission) or heartbeat.commission
      trip.commission: spurious

  ColdStandby:
    description: A unit, a switch, and a spare that cannot fail while it waits.
    outputs: [service]
    parameters: [primary_rate, spare_rate, switch_rate]
    markov_chain:
      initial: ok
      transitions:
        - {from: ok, to: on_spare, rate: primary_rate, name: primary}
        - {from: on_spare, to: lost, rate: spare_rate, name: spare}
        - {from: ok, to: stuck, rate: switch_rate, name: switch}
        - {from: stuck, to: lost, rate: primary_rate, name: primary_after_switch}
      outputs:
        service.omission: [lost]

  WarmStandby:
    description: A unit, a switch, and a spare that fails at dormant_rate while it waits.
    outputs: [service]
    parameters: [primary_rate, spare_rate, dormant_rate, switch_rate]
    markov_chain:
      initial: ok
      transitions:
        - {from: ok, to: on_spare, rate: primary_rate, name: primary}
        - {from: on_spare, to: lost, rate: spare_rate, name: spare}
        - {from: ok, to: stuck, rate: switch_rate, name: switch}
        - {from: stuck, to: lost, rate: primary_rate, name: primary_after_switch}
        - {from: ok, to: no_spare, rate: dormant_rate, name: dormant_spare}
        - {from: no_spare, to: lost, rate: primary_rate, name: primary_after_spare}
      outputs:
        service.omission: [lost]
