# 8: unknown event or gate 'siezed' in 'A'; did you mean 'seized'?
ghcft: 1
components:
  A:
    events:
      seized: {rate: 1e-5}
hazards:
  h: siezed
