"""One simulation: a pilot, the choice of a method, and rounds of batches until the error is small enough.

Every decision rests on counts of runs and steps, never on the clock, so only running out of time can change a result.
"""

import math
from collections.abc import Sequence

from ghcft.kernel import simulation as kernel
from ghcft.solve.settings import Settings
from ghcft.solve.simulation import splitting
from ghcft.solve.simulation.batches import Batches, Sampling, Tally
from ghcft.solve.simulation.intervals import ENOUGH
from ghcft.solve.simulation.readings import Reading, score_of

_BATCH_STEPS = 20_000
_PLAIN_STEPS = 3_000_000
_FIRST_BATCHES = 8
_MOST_BATCHES = 2048
_FRUITLESS_STEPS = 30_000_000
_SPLIT_COST = 4


class Experiment:
    """`reading` has all that the runs have shown so far."""

    def __init__(self, runner: Batches, measures: Sequence[str], blank: Reading, settings: Settings) -> None:
        self._runner, self._measures, self._settings = runner, measures, settings
        self.reading = blank

    def run(self) -> Reading:
        """Run to the error or the budget."""
        probe = self._runner.more(4, Sampling(1))
        sampling = Sampling(_batch_size(probe))
        self.reading = self.reading._replace(plain=probe)
        if not self._is_hopeless():
            self._add(self._runner.more(_FIRST_BATCHES, sampling), sampling)
        if not self._is_hopeless() and self._steps_needed(self.reading) > _PLAIN_STEPS:
            sampling = self._cheaper(sampling)
        while not self._is_hopeless() and (error := self._error(self.reading)) > self._settings.error:
            tally = self.reading.tally
            reached = f"within {error:.1%}" if error < 1 else "too few hits yet"
            self._settings.progress(f"simulation: {tally.runs:,} runs, {reached}")
            count = min(max(tally.runs // sampling.runs // 3, _FIRST_BATCHES), _MOST_BATCHES)
            self._add(self._runner.more(count, sampling), sampling)
        return self.reading

    def _add(self, tally: Tally, sampling: Sampling) -> None:
        if sampling.windows is None:
            self.reading = self.reading._replace(plain=self.reading.plain.plus(tally))
        elif tally.runs:
            self.reading = self.reading._replace(split=(self.reading.split or Tally()).plus(tally))

    def _is_hopeless(self) -> bool:
        return self._runner.late or self.reading.tally.sums[kernel.CENSORED] > 0

    def _error(self, reading: Reading) -> float:
        """The worst error. What long splitting has never hit is no reason to go on."""
        worst = 0.0
        for measure in self._measures:
            score = score_of(measure, reading.time)
            if reading.is_hit(measure) or not reading.split or reading.split.steps < _FRUITLESS_STEPS:
                error = reading.figure(measure).error
                worst = max(worst, error if reading.tally.hits(score) >= ENOUGH else max(error, 1.0))
        return worst

    def _steps_needed(self, reading: Reading) -> float:
        hits = min(reading.tally.hits(score_of(measure, reading.time)) for measure in self._measures)
        return reading.tally.steps * max((2.6 / self._settings.error) ** 2, ENOUGH) / hits if hits else math.inf

    def _cheaper(self, plain: Sampling) -> Sampling:
        """Splitting, unless a trial shows that plain runs need less work."""
        if "splitting" in self._settings.without:
            return plain
        self._settings.progress("simulation: learning where to split")
        at_end = any(score_of(m, self.reading.time) in (kernel.HOLDING, kernel.INTENSITY) for m in self._measures)
        if not (learned := splitting.learn(self._runner, [kernel.HOLDING] if at_end else [])):
            return plain
        windows, coarse, trial = learned
        needed = self._steps_needed(self.reading._replace(split=trial))
        if self._steps_needed(self.reading) < _SPLIT_COST * needed < math.inf:
            return plain
        if needed == math.inf and self._steps_needed(self.reading) < math.inf:
            return plain
        self.reading = self.reading._replace(coarse=coarse)
        sampling = Sampling(_batch_size(trial), windows)
        self._add(self._runner.more(_FIRST_BATCHES, sampling), sampling)
        return sampling


def _batch_size(tally: Tally) -> int:
    return max(_BATCH_STEPS * tally.runs // max(tally.steps, 1), 1)
