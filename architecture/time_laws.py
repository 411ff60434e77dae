"""The built-in probabilities of the Open-PSA Model Exchange Format, as functions of the time."""

import math

_States = tuple[float, float, float]  # working, failed unnoticed, in repair
_ALONE: list[_States] = [(1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)]


def require(holds: bool, what: str) -> None:
    """Refuse arguments that are not `what` they must be."""
    if not holds:
        raise ValueError(f"it needs {what}")


def exponential(rate: float, time: float) -> float:
    """1 - exp(-rate * time)."""
    require(rate >= 0 and time >= 0, "a rate and a time of 0 or more")
    return -math.expm1(-rate * time) if rate else 0.0


def glm(initially: float, rate: float, repair: float, time: float) -> float:
    """The unavailability of a repairable component that is failed at the start with probability `initially`."""
    require(0 <= initially <= 1 and min(rate, repair, time) >= 0, "a probability, then rates and a time of 0 or more")
    if not (pace := rate + repair):
        return initially
    return initially * math.exp(-pace * time) + rate / pace * exponential(pace, time)


def weibull(scale: float, shape: float, onset: float, time: float) -> float:
    """1 - exp(-((time - onset) / scale) ** shape)."""
    require(scale > 0 and shape > 0 and min(onset, time) >= 0, "a scale and a shape above 0, and times of 0 or more")
    age = (time - onset) / scale
    return -math.expm1(-math.exp(min(shape * math.log(age), 7))) if age > 0 else 0.0


def schedule(arguments: tuple[float, ...] | list[float]) -> tuple[float, float, float]:
    """The interval, the first test and the duration of a test, from the arguments of `periodic_test`."""
    if len(arguments) == 11:
        return arguments[3], arguments[4], arguments[6]
    return arguments[-3], arguments[-2], 0.0


def periodic_test(*arguments: float) -> float:
    """The unavailability of a tested component. At the instant of a test it is that from just before."""
    (interval, first, duration), rate, time = schedule(arguments), arguments[0], arguments[-1]
    require(min(arguments) >= 0 and interval > 0, "arguments of 0 or more, and an interval above 0")
    require(duration <= interval, "a test that is no longer than the interval")
    require(time < math.inf, "a finite mission time")
    if len(arguments) == 11:
        require(max(arguments[5], arguments[8], arguments[9]) <= 1, "gamma, sigma and omega from 0 to 1")
    if time <= first:
        return exponential(rate, time)
    periods = math.ceil((time - first) / interval * (1 - 1e-14)) - 1
    since = time - first - periods * interval
    if len(arguments) == 4:
        return exponential(rate, since)
    full = arguments if len(arguments) == 11 else (rate, 0, arguments[1], interval, first, 0, 0, 1, 1, 0, time)
    states, period = (
        (math.exp(-rate * first), exponential(rate, first), 0.0),
        [_tested(x, interval, full) for x in _ALONE],
    )
    while periods:
        if periods % 2:
            states = _after(states, period)
        period, periods = [_after(row, period) for row in period], periods // 2
    return min(sum(_tested(states, since, full, ended=False)[1:]), 1.0)


def _after(states: _States, matrix: list[_States]) -> _States:
    working, failed, repair = (sum(p * row[to] for p, row in zip(states, matrix, strict=True)) for to in range(3))
    return working, failed, repair


def _tested(states: _States, since: float, arguments: tuple[float, ...], ended: bool = True) -> _States:
    """The states some time after a test began. A component that is in repair then is not tested."""
    rate, test_rate, repair, _, _, harm, duration, available, coverage, botch, _ = arguments
    during = min(since, duration)
    sound = states[0] * (1 - harm) * math.exp(-test_rate * during)
    broken = states[1] + states[0] * (harm + (1 - harm) * exponential(test_rate, during))
    working, failed, mending = _running((0.0, 0.0, states[2]), during, rate, repair, botch)
    if since <= duration and not ended:
        return (working + sound, failed + broken, mending) if available else (working, failed + broken + sound, mending)
    states = (
        working + sound * (1 - botch),
        failed + sound * botch + broken * (1 - coverage),
        mending + broken * coverage,
    )
    return _running(states, since - during, rate, repair, botch)


def _running(states: _States, time: float, rate: float, repair: float, botch: float) -> _States:
    working, failed, mending = states
    gap = abs(repair - rate)
    back = repair * math.exp(-min(rate, repair) * time) * (exponential(gap, time) / gap if gap else time) * (1 - botch)
    return (
        working * math.exp(-rate * time) + mending * back,
        failed + working * exponential(rate, time) + mending * max(exponential(repair, time) - back, 0.0),
        mending * math.exp(-repair * time),
    )
