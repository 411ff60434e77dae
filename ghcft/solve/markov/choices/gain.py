"""Extreme rewards an hour in the long run, by policy iteration with several closed classes (Puterman, section 9.2).

A state's bias is what it earns until the likeliest state of a closed class is met, less the gain for that time.
Both parts are found without subtraction, so options are told apart even where the gain is tiny.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ghcft.solve.markov.choices.automaton import Automaton, winning
from ghcft.solve.markov.long_run import limit, sojourns
from ghcft.solve.markov.process import Floats, Indices, Mask, Process, totals

_TIE = 1e-12


def extreme_gain(
    automaton: Automaton, rewards: Floats, sense: int, hours: Floats | None = None, allowed: Mask | None = None
) -> float:
    """The extreme long-run ratio of rewards and prizes to `hours`, which says how much time in each state counts."""
    owners = automaton.source.owners
    hours = np.ones(automaton.size) if hours is None else hours
    allowed = np.ones(len(owners), dtype=bool) if allowed is None else allowed
    policy, seen = automaton.best(rewards, sense, allowed)[1], set()
    while True:
        seen.add(policy.tobytes())
        plain = automaton.under(policy)
        gains, earned, owed = _evaluate(plain, rewards + automaton.earnings(policy), hours)
        prospects = automaton.follow(gains, policy, prized=False)[1]
        better = _improve(automaton, policy, sense * prospects, prospects, allowed)
        if (better == policy).all():
            level = np.abs(prospects - prospects[policy[owners]]) <= _TIE * prospects
            plus, minus = automaton.follow(earned, policy)[1], automaton.follow(owed, policy, prized=False)[1]
            better = _improve(automaton, policy, sense * (plus - minus), plus + minus, allowed & level)
        if better.tobytes() in seen:
            return float(plain.initial @ gains)
        policy = better


def _improve(automaton: Automaton, policy: Indices, scores: Floats, scales: Floats, allowed: Mask) -> Indices:
    """The policy, changed wherever an allowed option scores clearly higher."""
    rivals = winning(np.where(allowed, scores, -np.inf), automaton.first, automaton.source.owners)
    clear = scores[rivals] - scores[policy] > _TIE * np.maximum(scales[rivals], scales[policy])
    return np.where(clear & allowed[rivals], rivals, policy)


def _evaluate(process: Process, rewards: Floats, hours: Floats) -> tuple[Floats, Floats, Floats]:
    """Each state's gain, and the two parts of its bias."""
    size = process.size
    graph = sparse.csr_matrix((process.rates, (process.origins, process.targets)), shape=(size, size))
    groups = csgraph.connected_components(graph, connection="strong")[1]
    passing = np.isin(groups, groups[process.origins[groups[process.origins] != groups[process.targets]]])
    shares = limit(replace(process, initial=~passing / np.count_nonzero(~passing)))
    spent = totals(groups, shares * hours, size)
    gains = (totals(groups, shares * rewards, size) / np.where(spent > 0, spent, 1))[groups]
    order = np.lexsort((-shares, groups))
    inside = np.ones(size, dtype=bool)
    inside[order[np.flatnonzero(np.diff(groups[order], prepend=-1))]] = False
    if np.ptp(gains[~passing]) == 0:
        gains[passing] = gains[~passing][0]
    elif passing.any():
        gains += _until_left(process, passing, totals(process.origins, process.rates * gains[process.targets], size))[0]
    earned, owed = _until_left(process, inside | passing, rewards, gains * hours)
    return gains, earned, owed


def _until_left(process: Process, inside: Mask, *rewards: Floats) -> list[Floats]:
    """What each state of a set earns until the set is left: sojourn times of the process reversed in time."""
    size = process.size
    times = np.where(inside, sojourns(process, inside, inside.astype(np.float64)), 1)
    inner, states = process.only(inside[process.origins] & inside[process.targets]), np.flatnonzero(inside)
    mirror = Process(
        initial=np.zeros(size + 1),
        origins=np.append(inner.targets, states),
        targets=np.append(inner.origins, np.full(len(states), size)),
        rates=np.append(inner.rates * times[inner.origins] / times[inner.targets], 1 / times[states]),
        drivers=np.full(len(inner.rates) + len(states), -1),
        classes=np.zeros(size + 1, dtype=np.int64),
    )
    within = np.append(inside, False)
    return [sojourns(mirror, within, np.append(times * each * inside, 0))[:-1] / times for each in rewards]
