# A railway corridor of 35 sections with 10 like signalling units each, 350 events in all. A section is closed
# while three of its units are failed. The rates are illustrative.
#
# Here each section has one crew, so a failed unit may wait. A crew of 10 is the same as dedicated repair.
#
#     ghcft analyze examples/corridor/shared.yaml
#     ghcft diff examples/corridor/dedicated.yaml examples/corridor/shared.yaml
#     ghcft sweep examples/corridor/shared.yaml --vary crew_size=1,2,3,10
ghcft: 1
name: Railway corridor, shared repair
description: 35 sections of 10 units. The rates are illustrative.
mission_time: inf

parameters:
  unit_rate: {value: 1e-4 /h, source: illustrative}
  repair_time: 24 h
  crew_size: 1

crews:
  crew01: {size: crew_size, policy: fcfs}
  crew02: {size: crew_size, policy: fcfs}
  crew03: {size: crew_size, policy: fcfs}
  crew04: {size: crew_size, policy: fcfs}
  crew05: {size: crew_size, policy: fcfs}
  crew06: {size: crew_size, policy: fcfs}
  crew07: {size: crew_size, policy: fcfs}
  crew08: {size: crew_size, policy: fcfs}
  crew09: {size: crew_size, policy: fcfs}
  crew10: {size: crew_size, policy: fcfs}
  crew11: {size: crew_size, policy: fcfs}
  crew12: {size: crew_size, policy: fcfs}
  crew13: {size: crew_size, policy: fcfs}
  crew14: {size: crew_size, policy: fcfs}
  crew15: {size: crew_size, policy: fcfs}
  crew16: {size: crew_size, policy: fcfs}
  crew17: {size: crew_size, policy: fcfs}
  crew18: {size: crew_size, policy: fcfs}
  crew19: {size: crew_size, policy: fcfs}
  crew20: {size: crew_size, policy: fcfs}
  crew21: {size: crew_size, policy: fcfs}
  crew22: {size: crew_size, policy: fcfs}
  crew23: {size: crew_size, policy: fcfs}
  crew24: {size: crew_size, policy: fcfs}
  crew25: {size: crew_size, policy: fcfs}
  crew26: {size: crew_size, policy: fcfs}
  crew27: {size: crew_size, policy: fcfs}
  crew28: {size: crew_size, policy: fcfs}
  crew29: {size: crew_size, policy: fcfs}
  crew30: {size: crew_size, policy: fcfs}
  crew31: {size: crew_size, policy: fcfs}
  crew32: {size: crew_size, policy: fcfs}
  crew33: {size: crew_size, policy: fcfs}
  crew34: {size: crew_size, policy: fcfs}
  crew35: {size: crew_size, policy: fcfs}

# An event names its crew, so each section is a type of its own. They differ in nothing else.
components:
  Section01:
    outputs: [track]
    events: {u0: &e01 {rate: unit_rate, mttr: repair_time, crew: crew01},
             u1: *e01, u2: *e01, u3: *e01, u4: *e01, u5: *e01, u6: *e01, u7: *e01, u8: *e01, u9: *e01}
    fault_tree: &logic
      track.closed: atleast(3, u0, u1, u2, u3, u4, u5, u6, u7, u8, u9)
  Section02:
    outputs: [track]
    events: {u0: &e02 {rate: unit_rate, mttr: repair_time, crew: crew02},
             u1: *e02, u2: *e02, u3: *e02, u4: *e02, u5: *e02, u6: *e02, u7: *e02, u8: *e02, u9: *e02}
    fault_tree: *logic
  Section03:
    outputs: [track]
    events: {u0: &e03 {rate: unit_rate, mttr: repair_time, crew: crew03},
             u1: *e03, u2: *e03, u3: *e03, u4: *e03, u5: *e03, u6: *e03, u7: *e03, u8: *e03, u9: *e03}
    fault_tree: *logic
  Section04:
    outputs: [track]
    events: {u0: &e04 {rate: unit_rate, mttr: repair_time, crew: crew04},
             u1: *e04, u2: *e04, u3: *e04, u4: *e04, u5: *e04, u6: *e04, u7: *e04, u8: *e04, u9: *e04}
    fault_tree: *logic
  Section05:
    outputs: [track]
    events: {u0: &e05 {rate: unit_rate, mttr: repair_time, crew: crew05},
             u1: *e05, u2: *e05, u3: *e05, u4: *e05, u5: *e05, u6: *e05, u7: *e05, u8: *e05, u9: *e05}
    fault_tree: *logic
  Section06:
    outputs: [track]
    events: {u0: &e06 {rate: unit_rate, mttr: repair_time, crew: crew06},
             u1: *e06, u2: *e06, u3: *e06, u4: *e06, u5: *e06, u6: *e06, u7: *e06, u8: *e06, u9: *e06}
    fault_tree: *logic
  Section07:
    outputs: [track]
    events: {u0: &e07 {rate: unit_rate, mttr: repair_time, crew: crew07},
             u1: *e07, u2: *e07, u3: *e07, u4: *e07, u5: *e07, u6: *e07, u7: *e07, u8: *e07, u9: *e07}
    fault_tree: *logic
  Section08:
    outputs: [track]
    events: {u0: &e08 {rate: unit_rate, mttr: repair_time, crew: crew08},
             u1: *e08, u2: *e08, u3: *e08, u4: *e08, u5: *e08, u6: *e08, u7: *e08, u8: *e08, u9: *e08}
    fault_tree: *logic
  Section09:
    outputs: [track]
    events: {u0: &e09 {rate: unit_rate, mttr: repair_time, crew: crew09},
             u1: *e09, u2: *e09, u3: *e09, u4: *e09, u5: *e09, u6: *e09, u7: *e09, u8: *e09, u9: *e09}
    fault_tree: *logic
  Section10:
    outputs: [track]
    events: {u0: &e10 {rate: unit_rate, mttr: repair_time, crew: crew10},
             u1: *e10, u2: *e10, u3: *e10, u4: *e10, u5: *e10, u6: *e10, u7: *e10, u8: *e10, u9: *e10}
    fault_tree: *logic
  Section11:
    outputs: [track]
    events: {u0: &e11 {rate: unit_rate, mttr: repair_time, crew: crew11},
             u1: *e11, u2: *e11, u3: *e11, u4: *e11, u5: *e11, u6: *e11, u7: *e11, u8: *e11, u9: *e11}
    fault_tree: *logic
  Section12:
    outputs: [track]
    events: {u0: &e12 {rate: unit_rate, mttr: repair_time, crew: crew12},
             u1: *e12, u2: *e12, u3: *e12, u4: *e12, u5: *e12, u6: *e12, u7: *e12, u8: *e12, u9: *e12}
    fault_tree: *logic
  Section13:
    outputs: [track]
    events: {u0: &e13 {rate: unit_rate, mttr: repair_time, crew: crew13},
             u1: *e13, u2: *e13, u3: *e13, u4: *e13, u5: *e13, u6: *e13, u7: *e13, u8: *e13, u9: *e13}
    fault_tree: *logic
  Section14:
    outputs: [track]
    events: {u0: &e14 {rate: unit_rate, mttr: repair_time, crew: crew14},
             u1: *e14, u2: *e14, u3: *e14, u4: *e14, u5: *e14, u6: *e14, u7: *e14, u8: *e14, u9: *e14}
    fault_tree: *logic
  Section15:
    outputs: [track]
    events: {u0: &e15 {rate: unit_rate, mttr: repair_time, crew: crew15},
             u1: *e15, u2: *e15, u3: *e15, u4: *e15, u5: *e15, u6: *e15, u7: *e15, u8: *e15, u9: *e15}
    fault_tree: *logic
  Section16:
    outputs: [track]
    events: {u0: &e16 {rate: unit_rate, mttr: repair_time, crew: crew16},
             u1: *e16, u2: *e16, u3: *e16, u4: *e16, u5: *e16, u6: *e16, u7: *e16, u8: *e16, u9: *e16}
    fault_tree: *logic
  Section17:
    outputs: [track]
    events: {u0: &e17 {rate: unit_rate, mttr: repair_time, crew: crew17},
             u1: *e17, u2: *e17, u3: *e17, u4: *e17, u5: *e17, u6: *e17, u7: *e17, u8: *e17, u9: *e17}
    fault_tree: *logic
  Section18:
    outputs: [track]
    events: {u0: &e18 {rate: unit_rate, mttr: repair_time, crew: crew18},
             u1: *e18, u2: *e18, u3: *e18, u4: *e18, u5: *e18, u6: *e18, u7: *e18, u8: *e18, u9: *e18}
    fault_tree: *logic
  Section19:
    outputs: [track]
    events: {u0: &e19 {rate: unit_rate, mttr: repair_time, crew: crew19},
             u1: *e19, u2: *e19, u3: *e19, u4: *e19, u5: *e19, u6: *e19, u7: *e19, u8: *e19, u9: *e19}
    fault_tree: *logic
  Section20:
    outputs: [track]
    events: {u0: &e20 {rate: unit_rate, mttr: repair_time, crew: crew20},
             u1: *e20, u2: *e20, u3: *e20, u4: *e20, u5: *e20, u6: *e20, u7: *e20, u8: *e20, u9: *e20}
    fault_tree: *logic
  Section21:
    outputs: [track]
    events: {u0: &e21 {rate: unit_rate, mttr: repair_time, crew: crew21},
             u1: *e21, u2: *e21, u3: *e21, u4: *e21, u5: *e21, u6: *e21, u7: *e21, u8: *e21, u9: *e21}
    fault_tree: *logic
  Section22:
    outputs: [track]
    events: {u0: &e22 {rate: unit_rate, mttr: repair_time, crew: crew22},
             u1: *e22, u2: *e22, u3: *e22, u4: *e22, u5: *e22, u6: *e22, u7: *e22, u8: *e22, u9: *e22}
    fault_tree: *logic
  Section23:
    outputs: [track]
    events: {u0: &e23 {rate: unit_rate, mttr: repair_time, crew: crew23},
             u1: *e23, u2: *e23, u3: *e23, u4: *e23, u5: *e23, u6: *e23, u7: *e23, u8: *e23, u9: *e23}
    fault_tree: *logic
  Section24:
    outputs: [track]
    events: {u0: &e24 {rate: unit_rate, mttr: repair_time, crew: crew24},
             u1: *e24, u2: *e24, u3: *e24, u4: *e24, u5: *e24, u6: *e24, u7: *e24, u8: *e24, u9: *e24}
    fault_tree: *logic
  Section25:
    outputs: [track]
    events: {u0: &e25 {rate: unit_rate, mttr: repair_time, crew: crew25},
             u1: *e25, u2: *e25, u3: *e25, u4: *e25, u5: *e25, u6: *e25, u7: *e25, u8: *e25, u9: *e25}
    fault_tree: *logic
  Section26:
    outputs: [track]
    events: {u0: &e26 {rate: unit_rate, mttr: repair_time, crew: crew26},
             u1: *e26, u2: *e26, u3: *e26, u4: *e26, u5: *e26, u6: *e26, u7: *e26, u8: *e26, u9: *e26}
    fault_tree: *logic
  Section27:
    outputs: [track]
    events: {u0: &e27 {rate: unit_rate, mttr: repair_time, crew: crew27},
             u1: *e27, u2: *e27, u3: *e27, u4: *e27, u5: *e27, u6: *e27, u7: *e27, u8: *e27, u9: *e27}
    fault_tree: *logic
  Section28:
    outputs: [track]
    events: {u0: &e28 {rate: unit_rate, mttr: repair_time, crew: crew28},
             u1: *e28, u2: *e28, u3: *e28, u4: *e28, u5: *e28, u6: *e28, u7: *e28, u8: *e28, u9: *e28}
    fault_tree: *logic
  Section29:
    outputs: [track]
    events: {u0: &e29 {rate: unit_rate, mttr: repair_time, crew: crew29},
             u1: *e29, u2: *e29, u3: *e29, u4: *e29, u5: *e29, u6: *e29, u7: *e29, u8: *e29, u9: *e29}
    fault_tree: *logic
  Section30:
    outputs: [track]
    events: {u0: &e30 {rate: unit_rate, mttr: repair_time, crew: crew30},
             u1: *e30, u2: *e30, u3: *e30, u4: *e30, u5: *e30, u6: *e30, u7: *e30, u8: *e30, u9: *e30}
    fault_tree: *logic
  Section31:
    outputs: [track]
    events: {u0: &e31 {rate: unit_rate, mttr: repair_time, crew: crew31},
             u1: *e31, u2: *e31, u3: *e31, u4: *e31, u5: *e31, u6: *e31, u7: *e31, u8: *e31, u9: *e31}
    fault_tree: *logic
  Section32:
    outputs: [track]
    events: {u0: &e32 {rate: unit_rate, mttr: repair_time, crew: crew32},
             u1: *e32, u2: *e32, u3: *e32, u4: *e32, u5: *e32, u6: *e32, u7: *e32, u8: *e32, u9: *e32}
    fault_tree: *logic
  Section33:
    outputs: [track]
    events: {u0: &e33 {rate: unit_rate, mttr: repair_time, crew: crew33},
             u1: *e33, u2: *e33, u3: *e33, u4: *e33, u5: *e33, u6: *e33, u7: *e33, u8: *e33, u9: *e33}
    fault_tree: *logic
  Section34:
    outputs: [track]
    events: {u0: &e34 {rate: unit_rate, mttr: repair_time, crew: crew34},
             u1: *e34, u2: *e34, u3: *e34, u4: *e34, u5: *e34, u6: *e34, u7: *e34, u8: *e34, u9: *e34}
    fault_tree: *logic
  Section35:
    outputs: [track]
    events: {u0: &e35 {rate: unit_rate, mttr: repair_time, crew: crew35},
             u1: *e35, u2: *e35, u3: *e35, u4: *e35, u5: *e35, u6: *e35, u7: *e35, u8: *e35, u9: *e35}
    fault_tree: *logic

  Corridor:
    outputs: [line]
    parts:
      s01: Section01
      s02: Section02
      s03: Section03
      s04: Section04
      s05: Section05
      s06: Section06
      s07: Section07
      s08: Section08
      s09: Section09
      s10: Section10
      s11: Section11
      s12: Section12
      s13: Section13
      s14: Section14
      s15: Section15
      s16: Section16
      s17: Section17
      s18: Section18
      s19: Section19
      s20: Section20
      s21: Section21
      s22: Section22
      s23: Section23
      s24: Section24
      s25: Section25
      s26: Section26
      s27: Section27
      s28: Section28
      s29: Section29
      s30: Section30
      s31: Section31
      s32: Section32
      s33: Section33
      s34: Section34
      s35: Section35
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
