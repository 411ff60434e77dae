# The emergency braking case study, with its structure in a SysML file and its failure logic in a library.
#
#     ghcft analyze examples/braking/model.yaml
ghcft: 1
name: Emergency braking
mission_time: 1000 min
architecture: car.uml
include: [library.yaml]

# The library's BrakeController has its block's name and ports, so it needs no entry here.
components:
  UltrasonicSensor:
    like: ObstacleSensor
    ports: {detection: echo}
    parameters: {miss_rate: 50000 FIT, ghost_rate: 500 FIT}
  Engine: {passes_through: true}

system: Car

hazards:
  no_emergency_braking: engine.brake.omission
  sporadic_braking: engine.brake.commission
