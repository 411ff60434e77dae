"""The variable of an event that depends on nothing else."""

from ghcft.compose.system import BasicEvent, Curve, Fixed, Weibull
from ghcft.solve.proof_tests import Tested
from ghcft.solve.variables import Partial, Phased, Repairable, Unchanging, Variable, Wearing


def closed_form(event: BasicEvent) -> Variable | None:
    """The event's variable, or None if its law has no closed form."""
    variable = _whole(event)
    return variable if variable is None or event.share == 1 else Partial(variable, event.share)


def _whole(event: BasicEvent) -> Variable | None:
    law, repair = event.law, 1 / event.mttr if event.mttr else 0.0
    assert law is not None
    if isinstance(law, Fixed):
        return Unchanging(law.probability)
    if isinstance(law, Curve):
        from ghcft.solve.curve import Tabulated

        return Tabulated(law)
    ages_alone = not (repair or event.tests or event.initially)
    if isinstance(law, Weibull):
        return Wearing(law) if ages_alone else None
    if law.rate == 0 and not (event.initially and (repair or event.tests)):
        return Unchanging(event.initially)
    if law.phases > 1:
        return Phased(law) if ages_alone else None
    if event.tests:
        return Tested(law.rate, repair, event.tests, event.initially)
    return Repairable(law.rate, repair, event.initially)
