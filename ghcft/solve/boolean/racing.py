"""A race between variable orders. It is decided by counts of work, so the same order wins on every run."""

from collections.abc import Iterable, Sequence

from ghcft.kernel import Attempt, Budget, Gate

HEAD_START = 30_000
STEPS_AN_INPUT = 8
GROWTH = 1.5
HANDICAP = 3
SECOND_CHANCES = 2
"""So many orders that ran out of memory beside others are tried again alone."""


class _Runner:
    """One order in the race. It gives its memory back if the budget runs out."""

    def __init__(self, order: Sequence[int], attempt: Attempt) -> None:
        self.order = order
        self.attempt: Attempt | None = attempt

    def advance(self, limit: int) -> Attempt | None:
        try:
            return self.attempt if self.attempt and self.attempt.advance(limit) else None
        except MemoryError:
            self.attempt = None
            return None

    def standing(self) -> tuple[int, int]:
        return (-self.attempt.built, self.attempt.steps) if self.attempt else (1, 0)


def winner(gates: Sequence[Gate], sizes: Sequence[int], orders: Iterable[Sequence[int]], budget: Budget) -> Attempt:
    """The first attempt to finish. Raises `MemoryError` if none fits the budget."""
    limit = HEAD_START + STEPS_AN_INPUT * sum(len(inputs) for _, inputs, _ in gates)
    field: list[_Runner] = []
    for order in orders:
        field.append(_Runner(order, Attempt(budget, gates, sizes, order)))
        if finished := field[-1].advance(limit):
            return finished
    crowded_out: list[Sequence[int]] = []
    while field:
        limit = int(limit * GROWTH)
        field.sort(key=_Runner.standing)
        # Who has built the most gates may work the most. The others go on slowly, in case the leader gets stuck.
        for place, runner in enumerate(field):
            if finished := runner.advance(limit // HANDICAP**place):
                return finished
        if len(field) > 1:
            crowded_out += [runner.order for runner in field if not runner.attempt]
        field = [runner for runner in field if runner.attempt]
    for order in crowded_out[:SECOND_CHANCES]:
        if finished := _Runner(order, Attempt(budget, gates, sizes, order)).advance(1 << 63):
            return finished
    raise MemoryError
