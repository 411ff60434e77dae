# A railway corridor of 35 sections with 10 like signalling units each, 350 events in all. A section is closed
# while three of its units are failed. The rates are illustrative.
#
# Here the repair of each unit begins at once.
#
#     ghcft analyze examples/corridor/dedicated.yaml
#     ghcft diff examples/corridor/dedicated.yaml examples/corridor/shared.yaml
ghcft: 1
name: Railway corridor, dedicated repair
description: 35 sections of 10 units. The rates are illustrative.
mission_time: inf

parameters:
  unit_rate: {value: 1e-4 /h, source: illustrative}
  repair_time: 24 h

components:
  Section:
    outputs: [track]
    events:
      u0: &unit {rate: unit_rate, mttr: repair_time}
      u1: *unit
      u2: *unit
      u3: *unit
      u4: *unit
      u5: *unit
      u6: *unit
      u7: *unit
      u8: *unit
      u9: *unit
    fault_tree:
      track.closed: atleast(3, u0, u1, u2, u3, u4, u5, u6, u7, u8, u9)

  Corridor:
    outputs: [line]
    parts:
      s01: Section
      s02: Section
      s03: Section
      s04: Section
      s05: Section
      s06: Section
      s07: Section
      s08: Section
      s09: Section
      s10: Section
      s11: Section
      s12: Section
      s13: Section
      s14: Section
      s15: Section
      s16: Section
      s17: Section
      s18: Section
      s19: Section
      s20: Section
      s21: Section
      s22: Section
      s23: Section
      s24: Section
      s25: Section
      s26: Section
      s27: Section
      s28: Section
      s29: Section
      s30: Section
      s31: Section
      s32: Section
      s33: Section
      s34: Section
      s35: Section
    connections:   # several connections into one port are ORed
      - s01.track -> line
      - s02.track -> line
      - s03.track -> line
      - s04.track -> line
      - s05.track -> line
      - s06.track -> line
      - s07.track -> line
      - s08.track -> line
      - s09.track -> line
      - s10.track -> line
      - s11.track -> line
      - s12.track -> line
      - s13.track -> line
      - s14.track -> line
      - s15.track -> line
      - s16.track -> line
      - s17.track -> line
      - s18.track -> line
      - s19.track -> line
      - s20.track -> line
      - s21.track -> line
      - s22.track -> line
      - s23.track -> line
      - s24.track -> line
      - s25.track -> line
      - s26.track -> line
      - s27.track -> line
      - s28.track -> line
      - s29.track -> line
      - s30.track -> line
      - s31.track -> line
      - s32.track -> line
      - s33.track -> line
      - s34.track -> line
      - s35.track -> line

system: Corridor

hazards:
  corridor_closed:
    description: At least one section is closed
    when: line.closed
