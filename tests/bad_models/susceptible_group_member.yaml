# 9: members of 'both' cannot have 'demanded_by' or 'susceptible', as 'x' do; model the cause as an event of its own
ghcft: 1
components:
  A:
    events:
      x: {rate: 1e-5, susceptible: 0.5}
      y: {rate: 1e-5}
    common_causes:
      both: {members: [x, y], beta: 0.1}
hazards:
  h: x
