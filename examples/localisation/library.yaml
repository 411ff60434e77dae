# After Nguyen, Beugin and Marais, "Dependability evaluation of a GNSS and ECS based localisation unit for railway
# vehicles". Rates and times are the paper's; its table swaps k and l. Each model gives the reception's probabilities.
ghcft: 1
name: Train localisation
version: 1.0

components:
  Hardware:
    outputs: [out]
    parameters: [failure_rate]
    events:
      failed: {rate: failure_rate, mttr: 24 h}
    fault_tree:
      out.lost: failed

  # What the receiver delivers, once a second. A poor fix is more than 50 m out.
  # After a repair, the time to first fix is taken as a mean: the same chance of a fix in every second.
  Reception:
    inputs: [hardware]
    outputs: [fix]
    parameters: {time_to_first_fix: 180 s}
    markov_chain:
      initial: good
      period: 1 s
      transitions:
        - {from: good, to: poor, probability: good_to_poor}
        - {from: good, to: masked, probability: good_to_masked}
        - {from: poor, to: good, probability: poor_to_good}
        - {from: poor, to: masked, probability: poor_to_masked}
        - {from: masked, to: good, probability: masked_to_good}
        - {from: masked, to: poor, probability: masked_to_poor}
        - {from: good, to: down, when: hardware.lost}
        - {from: poor, to: down, when: hardware.lost}
        - {from: masked, to: down, when: hardware.lost}
        - {from: down, to: good, when: not hardware.lost, probability: {div: [1 s, time_to_first_fix]}}
      outputs:
        fix.poor: [poor]
        fix.missing: [masked, down]

  Gnss:
    outputs: [fix]
    parts:
      antenna: {type: Hardware, parameters: {failure_rate: 4e-6 /h}}
      receiver: {type: Hardware, parameters: {failure_rate: 4.08e-6 /h}}
      reception: Reception
    connections:
      - antenna.out -> reception.hardware
      - receiver.out -> reception.hardware
      - reception.fix -> fix

  Fusion:
    inputs: [fix, speed]
    outputs: [position]
    parameters: {t1: 3 s, t2: 60 s, k: 6, l: 2}
    events:
      failed: {rate: 6.06e-6 /h, mttr: 24 h}
    fault_tree:
      no_data: held(fix.missing and speed.lost, t1)
      no_fix: held(fix.missing, t2)
      drift: consecutive(fix.poor, k)
      unchecked_drift: pand(speed.lost, consecutive(fix.poor, l))
      position.unavailable: {formula: failed, description: Case A. Software errors are left out.}
      position.untrustworthy: {formula: no_data or no_fix, description: Case B}
      position.wrong: {formula: drift or unchecked_drift, description: Case C}

  LocalisationUnit:
    outputs: [position]
    parts:
      gnss: Gnss
      eddy_current: {type: Hardware, parameters: {failure_rate: 2e-6 /h}}
      fusion: Fusion
    connections:
      - gnss.fix -> fusion.fix
      - eddy_current.out -> fusion.speed
      - fusion.position -> position
