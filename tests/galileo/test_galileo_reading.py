import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from architecture.formulas import Reference, walk
from architecture.problems import ModelError
from importers import galileo
from importers.files import SourceFile

AB = "A lambda=1 dorm=0.5; B lambda=2 dorm=0.5;"
ABC = f"{AB} C lambda=3 dorm=0.5;"


def system(model):
    return model.components[model.system]


def names(formula):
    return [str(part) for part in walk(formula) if isinstance(part, Reference)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_file_as_people_type_it(read, encoding, newline):
    text = """/* plant
    system: cooling; */ toplevel "no flow"; // why; not
    "no flow" AND "a//b;é"
        "toplevel" ;;
    "a//b;é" lambda = 2.0E-4; "toplevel" prob=.5;"""
    model = read(text.replace("\n", newline), encoding)
    events = system(model).events
    assert list(model.hazards) == ["no flow"]
    assert names(system(model).gates["no flow"].formula) == ["a//b;é", "toplevel"]
    assert (events["a//b;é"].rate.value, events["toplevel"].probability.value) == (2e-4, 0.5)
    assert events["toplevel"].about.location.line == 5


@pytest.mark.parametrize(
    ("spelling", "operator"),
    [("pand<=", "pand"), ("por-incl", "por"), ("csp", "spare"), ("hsp", "spare"), ("vot2", "atleast")],
)
def test_spellings(read, spelling, operator):
    assert system(read(f"toplevel T; T {spelling} A B; {AB}")).gates["T"].formula.operator == operator


def test_dependencies_and_restrictions_are_no_inputs(read):
    found = system(read(f"toplevel T; T and A F S B; F fdep C A; P pdep=0.2 B A; S seq A B; {ABC}"))
    assert names(found.gates["T"].formula) == ["A", "B"]
    assert names(found.events["A"].triggered_by) == ["C", "P"]
    assert (found.events["P"].probability.value, names(found.events["P"].demanded_by)) == (0.2, ["B"])
    assert [(one.operator, names(one)) for one in found.restrictions] == [("seq", ["A", "B"])]


def test_inspection_and_repair_unit(read):
    model = read(
        "toplevel T; T and A B C; I 2insp4 A B; R ru_f C;"
        "A lambda=1 phases=3 interval=2; B lambda=1 interval=1; C lambda=1 repair=4;"
    )
    visit, events = system(model).maintenance["I"], system(model).events
    assert (visit.every.value, visit.phases.value, visit.renews) == (0.5, 2, "all")
    assert (events["A"].detectable_from.value, events["B"].detectable_from) == (2, None)
    assert (events["C"].mttr.value, events["C"].crew, model.crews["R"].policy) == (0.25, "R", "fcfs")


@pytest.mark.parametrize(
    ("gates", "dormant"),
    [
        ("T and A B C;", ""),
        ("T wsp A B C;", "BC"),
        ("T and S B; S wsp A B C;", "C"),
        ("T and S C; S wsp A M; M or B C;", ""),
        ("T wsp S C; S wsp A B;", "BC"),
        ("T wsp C S; S wsp A B;", "AB"),
        ("T wsp A B; I insp1 A;", "AB"),
    ],
)
def test_dormancy_is_kept_only_where_it_can_matter(read, gates, dormant):
    events = system(read(f"toplevel T; {gates} {ABC}")).events
    assert "".join(name for name, event in events.items() if event.dormancy) == dormant
    warnings = read(f"toplevel T; {gates} {ABC.replace(' dorm=0.5', '')}").warnings
    assert "".join(name for name in "ABC" if any(f"'{name}'" in one.message for one in warnings)) == dormant


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("T lambda=1 cov=0.9;", "'cov' other than 1 is not supported"),
        ("T lambda=1 repl=2;", "'repl' other than 1"),
        ("T mean=1 stddev=2;", "log-normal"),
        ("T lambda=1 res=0.5 phases=2;", "'res' with several 'phases'"),
        ("T lambda=0 prob=0.5;", "would never fail"),
        ("T lamda=1;", "did you mean 'lambda'"),
        ("T lambda=1 lambda=2;", "twice"),
        ("T lambda=-1;", "0 or more"),
        ("T lambda=1e999;", "too large"),
        ("T prob=2;", "from 0 to 1"),
        ("T dorm=1;", "no law"),
        ("param x; T lambda=2*x;", "parameter 'x' has no value"),
        ("T lambda=1; T lambda=2;", "already defined"),
        ("T lambda=1; toplevel T;", "one top event"),
        ("T lambda=1; /* U", "does not end"),
        ("T lambda=1", "does not end"),
        (f"T and A B {AB}", "is a ';'"),
        (f"T pand-excl A B; {AB}", "exclusive"),
        (f"T por< A B; {AB}", "exclusive"),
        (f"T sand A B; {AB}", "sequential AND"),
        (f"T 2of3 A B; {AB}", "has 2 inputs"),
        (f"T vot3 A B; {AB}", "from 1 to 2"),
        (f"T and A b; {AB}", "did you mean 'B'"),
        (f"T and A U; U or T B; {AB}", "loop"),
        (f"T fdep A B; {AB}", "cannot be the top event"),
        (f"T and F; F fdep A B; {AB}", "no input that can fail"),
        (f"T and U V; U wsp A B; V wsp A C; {ABC}", "both start on 'A'"),
        (f"T and A B; I insp1 T A; {AB}", "not its events 'B'"),
        (f"T and A B; R ru A; {AB}", "no repair rate"),
        ("T lambda=1 repair=1; I insp1 T;", "with 'repair' is not supported"),
        (f"T wsp A U V; U or B C; V and B C; {ABC}", "overlap"),
        (f"T wsp A B; U or B C; F fdep C A; {ABC}", "not under it"),
        (f"T and S D; S wsp A U; U or B C; F fdep C D; D lambda=1; {ABC}", "outlast"),
        (f"T and S U; S wsp A U; U wsp B C; {ABC}", "linked to the top too"),
    ],
)
def test_refusals(read, text, words):
    with pytest.raises(ModelError, match=words) as caught:
        read(f"\ntoplevel T; {text}")
    assert caught.value.problems[0].location.line == 2


def test_priority_gate_in_a_spare_is_warned_of(read):
    (warning,) = read(f"toplevel T; T wsp C P; P pand A B; {ABC}").warnings
    assert "priority gate 'P'" in warning.message


def test_all_mistakes_come_in_one_run(read):
    with pytest.raises(ModelError) as caught:
        read("toplevel T;\nT and A B C;\nA prob=2;\nB lambda=x;")
    assert [problem.location.line for problem in caught.value.problems] == [2, 3, 4]


def test_deep_tree(read):
    gates = "".join(f"G{level} or G{level + 1} E{level}; E{level} lambda=1;" for level in range(5000))
    assert len(system(read(f"toplevel G0; {gates} G5000 prob=0.1;")).gates) == 5000


TYPES = ["or", "and", "wsp", "pand", "fdep", "pdep=0.5", "seq", "vot2", "insp2", "ru", "lambda=1 dorm=0", "prob=1", "="]
STATEMENT = st.tuples(st.sampled_from(TYPES), st.lists(st.sampled_from("ABCTUV"), max_size=3))


@settings(deadline=None, max_examples=300)
@given(st.tuples(STATEMENT, STATEMENT, STATEMENT))
def test_any_statements_are_read_or_refused(drawn):
    lines = (f"{name} {kind} {' '.join(inputs)};" for name, (kind, inputs) in zip("TUV", drawn, strict=True))
    with contextlib.suppress(ModelError):
        model = galileo.read(SourceFile("t.dft", f"toplevel T; {ABC} {' '.join(lines)}".encode()))
        known = {*system(model).events, *system(model).gates}
        assert all(known.issuperset(names(gate.formula)) for gate in system(model).gates.values())


def test_perfect_coverage_changes_nothing(read):
    event = system(read("toplevel T; T lambda=4 cov=1 res=0.25 repl=1;")).events["T"]
    assert (event.rate.value, event.susceptible) == (3, None)
