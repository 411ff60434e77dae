ghcft: 1
name: Localisation unit, urban (illustrative)
description: The reception's probabilities are illustrative. They were not measured, and the paper prints none.
include: library.yaml
mission_time: 1 h
parameters:
  good_to_poor: {value: 0.02, source: illustrative}
  good_to_masked: {value: 0.01, source: illustrative}
  poor_to_good: {value: 0.6, source: illustrative}
  poor_to_masked: {value: 0.05, source: illustrative}
  masked_to_good: {value: 0.3, source: illustrative}
  masked_to_poor: {value: 0.05, source: illustrative}
system: LocalisationUnit
hazards:
  service_failure: position.unavailable or position.untrustworthy or position.wrong
  unavailable: position.unavailable
  untrustworthy: position.untrustworthy
  wrong: position.wrong
