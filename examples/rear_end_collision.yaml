# The rear-end collision from Peng, Lu, Miller, Johnson and Zhao's paper on timed fault trees, as components.
#
#     ghcft analyze examples/rear_end_collision.yaml
#     ghcft report examples/rear_end_collision.yaml -o report.html
#
# The collision follows 62 s to 114.1 s after the faults begin. The safe times are 52 s for B4 and 57 s for B7.
# The logic and the times are the paper's. The components, and the names of all events but B4 and B7, are illustrative.
ghcft: 1
name: Rear-end collision
description: A train fails to brake for the train ahead. The model has times and no probabilities.

components:
  Trackside:
    description: Reports the route and what is on it
    outputs: [route]
    events:
      # A duration is the least and the greatest time that a fault needs to take effect.
      points:
        duration: [0.5 s, 10 s]
        description: B4, the positions of points are read wrongly
        source: Peng et al., Table II
      occupancy:
        duration: [1 s, 5 s]
        description: B5, an occupied section is reported as clear
        source: Peng et al., Table II
    fault_tree:
      # A delay lies between a gate's inputs and its output, whose own duration then follows.
      route.wrong: {formula: points or occupancy, delay: [1 s, 4 s], duration: [1 s, 7 s], description: B2}

  Localisation:
    description: Tells where the train is
    outputs: [position]
    events:
      odometer:
        duration: [0.1 s, 1 s]
        description: B6, the distance run is measured wrongly
        source: Peng et al., Table II
      start:
        duration: [0.1 s, 5 s]
        description: B7, localisation is initialised wrongly
        source: Peng et al., Table II
    fault_tree:
      position.wrong: {formula: odometer or start, delay: [0.5 s, 2 s], duration: [0.1 s, 3 s], description: B3}

  Protection:
    description: Orders braking when the train ahead is too near
    inputs: [route, position]
    outputs: [order]
    fault_tree:
      order.omission:
        formula: route.wrong and position.wrong
        delay: [0.1 s, 2 s]
        duration: [0.1 s, 1 s]
        description: B1

  Brakes:
    description: Stop the train when ordered to
    inputs: [order]
    outputs: [force]
    events:
      service:
        duration: [0.1 s, 1 s]
        description: B9, the service brake does not apply
        source: Peng et al., Table II
      emergency:
        duration: [0.1 s, 1 s]
        description: B10, the emergency brake does not apply
        source: Peng et al., Table II
    fault_tree:
      lost: {formula: service and emergency, delay: [0.1 s, 1 s], duration: [0.1 s, 5 s], description: B8}
      force.omission: order.omission or lost

  Train:
    description: Runs on through the safe distance if it is not braked
    inputs: [force]
    outputs: [motion]
    fault_tree:
      motion.collision: {formula: force.omission, delay: [61.7 s, 90 s], duration: [0 s, 0.1 s], description: A}

  Railway:
    parts: {track: Trackside, locator: Localisation, protection: Protection, brakes: Brakes, train: Train}
    connections:
      - track.route -> protection.route
      - locator.position -> protection.position
      - protection.order -> brakes.order
      - brakes.force -> train.force

system: Railway
hazards:
  collision:
    when: train.motion.collision
    description: The train runs into the one ahead
