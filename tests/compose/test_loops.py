from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from models import chain, close, cut_sets, model, solve

import ghcft

EVENTS = ["a", "b", "c", "d"]
GATES = ["g0", "g1", "g2", "g3", "g4"]
operands = st.lists(st.sampled_from(EVENTS + GATES + GATES), min_size=1, max_size=4, unique=True)
gate = operands.flatmap(lambda names: st.tuples(st.integers(1, len(names)), st.just(names)))


def minimal(sets):
    return {one for one in sets if not any(other < one for other in sets)}


def subsets(names):
    return [frozenset(some) for size in range(len(names) + 1) for some in combinations(names, size)]


def spelled(least, names):
    if least in (1, len(names)):
        return (" or " if least == 1 else " and ").join(names)
    return f"atleast({least}, {', '.join(names)})"


@given(st.lists(gate, min_size=5, max_size=5))
def test_loops_take_their_least_fixed_point(gates):
    def holds(failed):
        state = set(failed)
        for _ in GATES:
            state |= {name for name, (k, inputs) in zip(GATES, gates, strict=True) if len(state & set(inputs)) >= k}
        return "g0" in state

    causes = [failed for failed in subsets(EVENTS) if holds(failed)]
    tree = {name: spelled(*spec) for name, spec in zip(GATES, gates, strict=True)}
    top = {"events": {name: {"probability": 0.25} for name in EVENTS}, "fault_tree": tree}
    result = solve({"Top": top}, "g0", measures=["probability", "cut_sets"])
    assert cut_sets(result) == minimal(causes)
    assert result.probability == close(sum(0.25 ** len(some) * 0.75 ** (4 - len(some)) for some in causes))


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4), st.booleans()), max_size=9, unique_by=lambda e: e[:2]))
def test_cut_sets_of_a_chain_are_its_minimal_paths(edges):
    edges = [(0, 1, False), (3, 4, False), *(e for e in edges if e[0] != e[1] and e[:2] not in ((0, 1), (3, 4)))]

    def reaches(failed):
        seen = {0}
        for _ in range(5):
            seen |= {to for at, to, repair in edges if at in seen and (repair or f"s{at}->s{to}" in failed)}
        return 4 in seen

    steps = [{"from": f"s{at}", "to": f"s{to}", "repair" if repair else "rate": 1} for at, to, repair in edges]
    top = {"outputs": ["out"], "markov_chain": chain(steps, {"out.lost": ["s4"]})}
    names = [f"s{at}->s{to}" for at, to, repair in edges if not repair]
    assert cut_sets(solve({"Top": top}, "out.lost", measures=["cut_sets"])) == minimal(
        list(filter(reaches, subsets(names)))
    )


def test_a_loop_through_a_negation_is_an_error():
    with pytest.raises(ghcft.ModelError, match=r"negation.*'g'"):
        model({"Top": {"events": {"a": {"probability": 0.1}}, "fault_tree": {"g": "a and not g"}}}, "g")


def test_a_negated_chain_output_is_taken_not_to_hold():
    steps = [{"from": "s0", "to": "s1", "rate": 1}]
    top = {"outputs": ["o"], "events": {"a": {"rate": 1}}, "markov_chain": chain(steps, {"o.x": ["s1"], "o.y": ["s0"]})}
    assert cut_sets(solve({"Top": top}, "a and not o.y", measures=["cut_sets"])) == {frozenset("a")}
    assert cut_sets(solve({"Top": top}, "xor(a, o.x)", measures=["cut_sets"])) == {
        frozenset("a"),
        frozenset(["s0->s1"]),
    }
