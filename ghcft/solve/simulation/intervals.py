"""Confidence intervals from sums over independent runs."""

import math
from statistics import NormalDist
from typing import NamedTuple

from ghcft.solve.simulation.batches import Tally

ENOUGH = 400
"""The effective hits from which a mean is taken to be normal."""


class Estimate(NamedTuple):
    """A figure and its confidence interval."""

    value: float
    low: float
    high: float

    @property
    def error(self) -> float:
        """The longer side of the interval, relative to the value."""
        if self.low == self.high:
            return 0.0
        return max(self.high - self.value, self.value - self.low) / self.value if self.low > 0 else math.inf

    def scaled(self, factor: float) -> "Estimate":
        """The estimate of a multiple."""
        return Estimate(*(end * factor for end in self))

    def over(self, other: "Estimate") -> "Estimate":
        """A quotient. It holds wherever both intervals do."""
        pairs = zip(self, (other.value, other.high, other.low), strict=True)
        return Estimate(*(above / below if below else math.inf for above, below in pairs))


def unseen(runs: int, tail: float) -> Estimate:
    """The chance of what no run showed: 1 - tail^(1/n), which is also given as the value."""
    bound = -math.expm1(math.log(tail) / runs) if runs else 1.0
    return Estimate(bound, 0.0, bound)


def share(hits: float, runs: int, tail: float) -> Estimate:
    """Clopper and Pearson's interval, with the chance `tail` of missing on each side."""
    from scipy.special import betainccinv, betaincinv

    high = float(betainccinv(hits + 1, runs - hits, tail)) if hits < runs else 1.0
    return Estimate(hits / runs, float(betaincinv(hits, runs - hits + 1, tail)), high)


def mean(tally: Tally, score: int, tail: float) -> Estimate:
    """A score interval for a mean of scores that are not negative, which like Wilson's leans upward.

    With few effective hits the variance is itself uncertain, and the upper end is that of a Poisson count with one
    more hit as large as all that were seen.
    """
    value, hits = tally.sums[score] / tally.runs, tally.hits(score)
    z = -NormalDist().inv_cdf(tail)
    relative = (max(1 / hits - 1 / tally.runs, 0.0) if hits >= ENOUGH else 1 / hits) * z * z
    lean = relative / 2 + z * z / tally.runs / 2
    half = math.sqrt(relative + lean * lean)
    doubt = 0.0 if hits >= ENOUGH else -math.log(tail) / math.sqrt(hits) * (1 - hits / ENOUGH)
    return Estimate(value, value / (1 + lean + half), value * (1 + lean + half + doubt))
