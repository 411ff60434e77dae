"""A node of the system, solved: a decision diagram over independent variables that change with time."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from ghcft.solve.boolean.function import Diagram, Level
from ghcft.solve.variables import Variable


class Condition:
    """Something that holds or does not at each instant, such as a hazard or a chain's input.

    `events` has, for each variable that is a basic event on its own, the event's index in the system.
    """

    def __init__(self, diagram: Diagram, variables: Sequence[Variable], events: Mapping[int, int]) -> None:
        self.events = events
        self.diagram = diagram
        self.variables = variables
        self.pace = sum(variable.pace for variable in variables)
        self.floor = max((variable.floor for variable in variables), default=0.0)

    def chance(self, time: float) -> Level:
        """The probability that it holds and that it does not, without the frequencies."""
        return self.diagram.level([variable.at(time).states for variable in self.variables])

    def level(self, time: float) -> Level:
        """Q(t), 1 - Q(t), and the frequencies with which it begins, w(t), and ends."""
        moments = [variable.at(time) for variable in self.variables]
        return self.diagram.level([moment.states for moment in moments], [moment.flows for moment in moments])

    @cached_property
    def can_end(self) -> bool:
        """Whether it can stop holding."""
        return self.diagram.can_end([variable.moves for variable in self.variables])

    def marks(self, start: float, end: float) -> set[float]:
        """Times at which an integration must stop."""
        return {mark for variable in self.variables for mark in variable.marks(start, end)}

    def holding_states(self) -> list[int]:
        """The states in which a condition over one variable holds."""
        (variable,) = self.variables
        alone = ([float(state == other) for other in range(variable.size)] for state in range(variable.size))
        return [state for state, only in enumerate(alone) if self.diagram.level([only]).holds > 0.5]

    def mean_time(self) -> float | None:
        """The mean time until a condition that cannot end holds, if one variable can tell it directly."""
        return self.variables[0].mean_time(self.holding_states()) if len(self.variables) == 1 else None
