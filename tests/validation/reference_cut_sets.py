"""The reference models' hazards as Boolean functions of the set of failed events, and their least sets.

They follow the manual's reading: a chain is an AND along each path, `pand` is an AND, a trigger is an OR, and a spare
is lost when it has failed or a rival may hold it.
"""

from itertools import combinations


def least_sets(events, holds):
    found = []
    for size in range(len(events) + 1):
        for some in map(set, combinations(events, size)):
            if not any(smaller <= some for smaller in found) and holds(*(name in some for name in events)):
                found.append(some)
    return found


GATES = {
    "two_of_four": lambda a, b, c, d, p, q, r: a + b + c + d >= 2,
    "three_of_four": lambda a, b, c, d, p, q, r: a + b + c + d >= 3,
    "four_of_four": lambda a, b, c, d, p, q, r: a + b + c + d >= 4,
    "likely_or": lambda a, b, c, d, p, q, r: p or q,
    "likely_xor": lambda a, b, c, d, p, q, r: p != q,
    "repeated": lambda a, b, c, d, p, q, r: (r or p) and (r or q),
    "negated": lambda a, b, c, d, p, q, r: (p and q) or (not p and r),
    "single": lambda a, b, c, d, p, q, r: r,
    "always": lambda *_: True,
    "never": lambda *_: False,
}


def every(*failed):
    return all(failed)


def some(*failed):
    return any(failed)


def crossing(disconnection, controller, motor, spare, switch, *sensors):
    return sum(sensor or disconnection for sensor in sensors) >= 2 or (motor and (spare or switch)) or controller


def fed(surge, *steps):
    return all(step or surge for step in steps)


CREW = {"both_relays": ("relay1 relay2", every), "two_down": ("relay1 relay2 lamp", lambda *down: sum(down) >= 2)}
IN_S3 = "env.heat unit.s1->s2 unit.s2->s3", lambda heat, first, second: (first or heat) and second
IN_S4 = f"env.surge {IN_S3[0]}", lambda surge, *others: surge and IN_S3[1](*others)
BURNT = (
    "cooling.fan1 cooling.fan2 drive.ok->loaded drive.loaded->burnt",
    lambda fan1, fan2, loaded, burnt: loaded and (burnt or (fan1 and fan2)),
)
MAIN = "main.ok->degraded main.degraded->failed"

# By model and hazard: the names of the function's arguments, and the function.
LOGIC = {
    "core/gates.yaml": {hazard: ("a b c d p q r", holds) for hazard, holds in GATES.items()},
    "core/chain_with_repair.yaml": {"outage": ("ok->worn worn->failed", every)},
    "core/emergency_braking.yaml": {
        "no_emergency_braking": ("us1.false_negative us2.false_negative", every),
        "sporadic_braking": ("us1.false_positive us2.false_positive", some),
    },
    "core/feedback_loop.yaml": {"runaway": ("sensor.defect control.defect plant.defect", some)},
    "core/redundant_input.yaml": {
        "drive_burnt": BURNT,
        "load_dropped": (f"hoist.parked->lifting {BURNT[0]}", lambda lifting, *drive: lifting and BURNT[1](*drive)),
    },
    "core/shared_supply.yaml": {
        "unavailable": (
            "supply.battery1 supply.battery2 board.cpu1.defect board.cpu2.defect",
            lambda one, other, *cpus: fed(one and other, *cpus),
        )
    },
    "core/stiff_chain.yaml": {"lost": ("three->two two->one one->none", every)},
    "core/tree_chain_tree.yaml": {
        "b": ("c1.x c1.y c2.s1->s2", lambda x, y, step: step and (x or y)),
        "c": ("c1.x c1.y c2.s1->s2 c3.z", lambda x, y, step, z: (step and (x or y)) or z),
    },
    "core/two_error_states.yaml": {
        "c": IN_S3,
        "d": IN_S4,
        "either": (IN_S4[0], lambda surge, *others: IN_S3[1](*others) or IN_S4[1](surge, *others)),
        "both": (IN_S4[0], lambda surge, *others: IN_S3[1](*others) and IN_S4[1](surge, *others)),
    },
    "dependent/crew_fcfs.yaml": CREW,
    "dependent/crew_priority.yaml": CREW,
    "dependent/guarded_transition.yaml": {
        "dry": ("pump1.idle->running pump2.idle->running supply.battery1 supply.battery2", every)
    },
    "dependent/level_crossing.yaml": {
        "crossing_fails": (
            "disconnection controller motor spare_motor switch sensor1 sensor2 sensor3 sensor4",
            crossing,
        )
    },
    "dependent/order_and_standby.yaml": {
        "in_order": ("first second", every),
        "cold_standby": ("main cold", every),
        "left_side_down": ("left right pooled", lambda left, right, pooled: left and (pooled or right)),
        "either_side_down": (
            "left right pooled",
            lambda left, right, pooled: (left and (pooled or right)) or (right and (pooled or left)),
        ),
    },
    "dependent/repairable_pair.yaml": {"both": ("a b", every), "either": ("a b", some)},
    "dependent/repeated_event_into_chain.yaml": {
        "unnoticed": (f"grid.surge {MAIN} monitor.defect", fed),
        "both_controllers": (f"grid.surge {MAIN} {MAIN.replace('main', 'backup')}", fed),
    },
    "dependent/shared_redundant_supply.yaml": {
        "unavailable": (
            "supply.battery1 supply.battery2 cpu1.ok->degraded cpu1.degraded->dead cpu2.ok->degraded "
            "cpu2.degraded->dead",
            lambda one, other, *steps: fed(one and other, *steps),
        )
    },
    "measures/common_cause.yaml": {"no_shutoff": ("same_batch v1.stuck v2.stuck", fed)},
    "temporal/rear_end_collision.yaml": {
        "collision": ("b4 b5 b6 b7 b9 b10", lambda b4, b5, b6, b7, b9, b10: ((b4 or b5) and (b6 or b7)) or (b9 and b10))
    },
    "formats/trip.xml": {"no_trip": ("relay s1 s2 s3", lambda relay, *sensors: relay or sum(sensors) >= 2)},
    "formats/cooling.dft": {"Cooling": ("Power Pump Standby", fed)},
}


def cut_sets(model, hazard):
    events, holds = LOGIC[model][hazard]
    return least_sets(events.split(), holds)
