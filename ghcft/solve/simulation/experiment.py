"""One simulation: a pilot, the choice of a method, and rounds of batches until the error is small enough.

Every decision rests on counts of runs and steps, never on the clock, so only running out of time can change a result.
"""

import math
from collections.abc import Sequence
from functools import partial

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

    def __init__(
        self, runner: Batches, measures: Sequence[str], blank: Reading, settings: Settings, cut: splitting.Cut
    ) -> None:
        self._runner, self._measures, self._settings = runner, measures, settings
        self._learn = partial(splitting.learn, runner, cut=cut)
        self.reading = blank
        self._least_runs = 0.0

    def run(self) -> Reading:
        """Run to the error or the budget."""
        probe = self._runner.more(4, Sampling(1))
        sampling = Sampling(_batch_size(probe))
        self.reading = self.reading._replace(plain=probe)
        if not self._is_hopeless():
            self._add(self._runner.more(_FIRST_BATCHES, sampling), sampling)
        if not self._is_hopeless():
            sampling = self._cheaper(sampling)
        while not self._is_hopeless():
            tally, error = self.reading.tally, self._error(self.reading)
            if error <= self._settings.error and tally.runs >= self._least_runs:
                break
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
        reading = self.reading
        runs = max(reading.runs_to_see_all(measure, self._settings.error) for measure in self._measures)
        hasty = self._steps_needed(reading)
        thorough = max(hasty, runs * reading.plain.steps / reading.plain.runs)
        if thorough <= _PLAIN_STEPS:
            self._least_runs = runs
            return plain
        if "splitting" in self._settings.without:
            return plain
        self._settings.progress("simulation: learning where to split")
        scores = {score_of(measure, reading.time) for measure in self._measures}
        chances = {kernel.HOLDING: 1.0} if scores & {kernel.HOLDING, kernel.INTENSITY} else {}
        means = {score: greatest for score, greatest in reading.greatest.items() if score in scores and greatest}
        if means and (learned := self._learn(chances | means, coarse=False)):
            if self._pays(learned, thorough):
                return self._split(learned)
            self._least_runs = runs
            return plain
        self.reading = reading._replace(crowded=bool(means) and not self._runner.late)
        if hasty > _PLAIN_STEPS:
            # With too many states to follow every way that could matter, follow those as likely as the hazard.
            learned = self._learn(chances, coarse=False)
            learned = learned or self._learn(chances, coarse=True)
            if learned and self._pays(learned, hasty):
                return self._split(learned)
        return plain

    def _pays(self, learned: splitting.Learned, plain_steps: float) -> bool:
        return _SPLIT_COST * self._steps_needed(self.reading._replace(split=learned.trial)) <= plain_steps

    def _split(self, learned: splitting.Learned) -> Sampling:
        windows, crowded, paused, trial = learned
        self.reading = self.reading._replace(crowded=crowded or self.reading.crowded, paused=paused)
        sampling = Sampling(_batch_size(trial), windows)
        self._add(self._runner.more(_FIRST_BATCHES, sampling), sampling)
        return sampling


def _batch_size(tally: Tally) -> int:
    return max(_BATCH_STEPS * tally.runs // max(tally.steps, 1), 1)
