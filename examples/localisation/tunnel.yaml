ghcft: 1
name: Localisation unit, tunnel (illustrative)
description: The reception's probabilities are illustrative. They were not measured, and the paper prints none.
include: library.yaml
mission_time: 1 h
parameters:
  good_to_poor: {value: 0.01, source: illustrative}
  good_to_masked: {value: 0.35, source: illustrative}
  poor_to_good: {value: 0.1, source: illustrative}
  poor_to_masked: {value: 0.8, source: illustrative}
  masked_to_good: {value: 0.06, source: illustrative}
  masked_to_poor: {value: 0.005, source: illustrative}
system: LocalisationUnit
hazards:
  service_failure: position.unavailable or position.untrustworthy or position.wrong
  unavailable: position.unavailable
  untrustworthy: position.untrustworthy
  wrong: position.wrong
