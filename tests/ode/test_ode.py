import itertools
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ghcft
from importers import ode
from importers.files import SourceFile

XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
TREES, SYSTEMS = "//@odeProductPackages.0/@failureModels", "//@odeProductPackages.1/@systems"
PARTS = {0: (1, 2), 1: (3,), 2: (), 3: ()}
FIXED = '<failureProbDistribution type="Fixed"><parameters name="Value" value="0.25"/></failureProbDistribution>'


def package(nodes, signals=(), law=FIXED, kind="FaultTree"):
    """Four nested systems. A node is (system, name, gate type or None for a basic event, earlier nodes)."""
    places = [
        f"{TREES}.{node[0]}/@%s.{sum(other[0] == node[0] for other in nodes[:i])}" for i, node in enumerate(nodes)
    ]
    trees = systems = ""
    for system, parts in PARTS.items():
        trees += f'<failureModels xsi:type="f:{kind}">'
        own = [(place, node) for place, node in zip(places, nodes, strict=True) if node[0] == system]
        for place, (_, name, gate, causes) in own:
            links = " ".join(places[cause] % "causes" for cause in causes)
            what = f'xsi:type="f:Gate" gateType="{gate}" causes="{links}"' if gate else 'causeType="BasicEvent"'
            trees += (
                f'<failures name="{name}">{law}</failures><causes name="{name}" failure="{place % "failures"}" {what}/>'
            )
        trees += "</failureModels>"
        inside = " ".join(f"{SYSTEMS}.{part}" for part in parts)
        systems += f'<systems name="s{system}" subSystems="{inside}" failureModels="{TREES}.{system}">'
        for index, direction in enumerate(("IN", "OUT", "INOUT")):
            listed = " ".join(place % "failures" for place, _ in own[index::4])
            systems += f'<ports name="s{index}" direction="{direction}" interfaceFailures="{listed}"/>'
        for ends in signals if system == 0 else ():
            origin, target = (f"{SYSTEMS}.{owner}/@ports.{port}" for owner, port in ends)
            systems += f'<signals fromPort="{origin}" toPort="{target}"/>'
        systems += "</systems>"
    packages = "".join(f"<odeProductPackages>{content}</odeProductPackages>" for content in (trees, systems))
    return f"<DDIPackage {XSI}>{packages}</DDIPackage>"


def read(text):
    return ode.read(SourceFile("plant.ddi", text.encode()))


def results(model):
    return {found.name: found for found in ghcft.analyze(model, measures=["probability", "cut_sets"]).results}


@st.composite
def trees(draw):
    system, name = st.integers(0, 3), st.sampled_from("abc")
    nodes = [(draw(system), draw(name), None, ()) for _ in range(4)]
    for _ in range(draw(st.integers(1, 8))):
        gate = draw(st.sampled_from(["AND", "OR", "InputEvent", "OutputEvent"]))
        most = 1 if gate.endswith("Event") else 3
        causes = draw(st.lists(st.integers(0, len(nodes) - 1), min_size=int(gate == "AND"), max_size=most))
        nodes.append((draw(system), draw(name), gate, causes))
    return [*nodes, (draw(system), "top", "OutputEvent", [len(nodes) - 1])]


END = st.tuples(st.integers(0, 3), st.integers(0, 2))


@settings(max_examples=150, deadline=None)
@given(trees(), st.lists(st.tuples(END, END), max_size=6))
def test_the_links_among_trees_decide_whatever_the_signals(nodes, signals):
    expected = 0.0
    for failed in itertools.product((False, True), repeat=4):
        values = list(failed)
        for _, _, gate, causes in nodes[4:]:
            values.append((all if gate == "AND" else any)(values[cause] for cause in causes))
        expected += values[-1] * math.prod(0.25 if value else 0.75 for value in failed)
    assert results(read(package(nodes, signals)))["top"].probability == pytest.approx(expected, rel=1e-9, abs=0)


LINE = [
    (2, "worn", None, ()),
    (2, "lost", "OutputEvent", [0]),
    (1, "in", "InputEvent", [1]),
    (1, "top", "OutputEvent", [2]),
]


def test_a_rate_in_fit_and_the_hazard_that_no_tree_reads():
    found = results(read(package(LINE, law=FIXED.replace("Fixed", "Fit"))))
    assert list(found) == ["top"]
    assert found["top"].probability == pytest.approx(-math.expm1(-0.25e-9 * 8760), rel=1e-9, abs=0)


def test_an_event_without_a_link_finds_its_data_by_name():
    text = package(LINE).replace(f'failure="{TREES}.2/@failures.0"', "")
    assert results(read(text))["top"].probability == pytest.approx(0.25, rel=1e-9, abs=0)


def test_gaps_are_warned_of():
    model = read(package([*LINE, (2, "late", "OutputEvent", [])], law=""))
    said = " ".join(warning.message for warning in model.warnings)
    assert all(
        words in said for words in ("no failure data", "'late' in 's2' has no cause", "'s3' has no failure logic")
    )
    assert results(model)["top"].probability is None


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (package([*LINE, (1, "g", "PAND", [0, 1])]), "PAND gate 'g'"),
        (package(LINE, kind="MarkovChain"), "MarkovChain"),
        (package(LINE, law=FIXED.replace("Fixed", "Gamma")), "'Gamma' is not supported"),
        (package(LINE).replace("@causes.0", "@causes.9"), "not among the causes"),
        (package(LINE).replace(f'"{SYSTEMS}.3"', f'"{SYSTEMS}.1"'), "inside itself"),
    ],
    ids=["gate", "model", "law", "reference", "circle"],
)
def test_refusals(text, words):
    with pytest.raises(ghcft.ModelError, match=words):
        read(text)


def test_the_nested_serialisation_joins_the_copies_of_an_event():
    law = '<FailureProbDistribution type="Fixed"><Parameters><ProbDistParam name="Unavailability" value="0.25"/>'
    failure = f'<Failure Id="7" name="Top::pump.worn">{law}</Parameters></FailureProbDistribution></Failure>'
    cause = f'<Cause name="Top::pump.worn"><CauseType>BasicEvent</CauseType>{failure}</Cause>'
    data = f"<failureModels><FailureModel><Failures>{failure}</Failures></FailureModel></failureModels>"
    tree = f'<FaultTree name="dry"><Gate name="both" gateType="AND"><Causes>{cause * 2}</Causes></Gate></FaultTree>'
    inside = f'<subSystems><System name="pump">{data}</System></subSystems><failureModels>{tree}</failureModels>'
    found = results(read(f'<Model><SystemElements><System name="Top">{inside}</System></SystemElements></Model>'))[
        "dry"
    ]
    assert found.probability == pytest.approx(0.25, rel=1e-9, abs=0)
    assert [tuple(cut.events) for cut in found.cut_sets.listed] == [("pump.worn",)]
