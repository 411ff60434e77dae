import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from architecture.formulas import FALSE, TRUE, Operation, Reference
from architecture.model import Connection
from architecture.problems import ModelError
from architecture.quantities import Number, ParameterName
from architecture.syntax import format_connection, format_formula, parse_connection, parse_formula

names = st.text(min_size=1, max_size=4) | st.sampled_from(["a", "or", "NOT", "true", "spare", "a.b", "`", "->", "1"])
references = st.lists(names, min_size=1, max_size=3).map(lambda path: Reference(tuple(path)))
counts = st.integers(1, 5).map(lambda k: Number(float(k))) | names.map(ParameterName)


def operations(inner):
    several = st.lists(inner, min_size=2, max_size=3).map(tuple)
    return st.one_of(
        st.tuples(st.sampled_from(["and", "or", "xor", "pand", "spare"]), several).map(lambda parts: Operation(*parts)),
        st.tuples(inner).map(lambda operands: Operation("not", operands)),
        st.tuples(several, counts).map(lambda parts: Operation("atleast", *parts)),
        st.tuples(st.tuples(inner), counts).map(lambda parts: Operation("consecutive", *parts)),
        st.tuples(inner).map(lambda operands: Operation("held", operands, Number(0.25, "time"))),
    )


@settings(max_examples=200)
@given(st.recursive(references | st.sampled_from([TRUE, FALSE]), operations, max_leaves=8))
def test_printed_formulas_read_back(formula):
    assert parse_formula(format_formula(formula)) == formula


@given(references, references, st.booleans())
def test_printed_connections_read_back(origin, target, two_way):
    connection = Connection(origin, target, two_way)
    assert parse_connection(format_connection(connection)) == connection


def holds(formula, state):
    if isinstance(formula, Reference):
        return state[str(formula)]
    values = [holds(operand, state) for operand in formula.operands]
    return {"and": all(values), "or": any(values), "not": not any(values)}[formula.operator]


@given(
    st.recursive(
        st.sampled_from(["a", "b", "c", "True", "False"]),
        lambda inner: (
            st.tuples(inner, st.sampled_from(["and", "or"]), inner).map(" ".join)
            | inner.map("not {}".format)
            | inner.map("({})".format)
        ),
    )
)
def test_precedence_is_pythons(text):
    formula = parse_formula(text)
    for values in itertools.product([False, True], repeat=3):
        state = dict(zip("abc", values, strict=True))
        assert holds(formula, state) == eval(text, {}, state)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("a AND\xa0Not(b) Or c", "(a and not b) or c"),
        ("ATLEAST (2,a,b,\n c)", "atleast(2, a, b, c)"),
        ("held(a and b, 30 min)", "held(a and b, 0.5 h)"),
        ("spare or order or nothing", "spare or order or nothing"),
        ("Kühlung.過熱 or बिजली or brake-ecu.or", "Kühlung.過熱 or `बिजली` or `brake-ecu`.`or`"),
    ],
)
def test_ways_of_typing_a_formula(text, plain):
    assert format_formula(parse_formula(text)) == plain


@pytest.mark.parametrize("text", ["a.x->b", "a.x --> b", "a.x \u2192 b", "a.x\xa0\u2013> b", "b <- a.x", "b\u2190a.x"])
def test_ways_of_typing_an_arrow(text):
    assert parse_connection(text) == Connection(Reference(("a", "x")), Reference(("b",)))


@pytest.mark.parametrize("text", ["a -> b -> c", "a -> b, c", "a ->", "a b", "a..b -> c", "`a -> b"])
def test_bad_connections(text):
    with pytest.raises(ModelError):
        parse_connection(text)


@pytest.mark.parametrize("text", ["(" * 5000 + "a" + ")" * 5000, "not " * 5000 + "a", "xor(a, " * 5000])
def test_nesting_is_limited(text):
    with pytest.raises(ModelError, match="levels of nesting"):
        parse_formula(text)


def test_printing_does_not_recurse():
    formula = Reference(("a",))
    for _ in range(5000):
        formula = Operation("not", (formula,))
    assert format_formula(formula) == "not " * 5000 + "a"


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*"a.`(), 2&", " or ", "not ", "held(", "atleast(", "->"])).map("".join))
def test_any_text_is_refused_or_has_a_stable_reading(text):
    try:
        formula = parse_formula(text)
    except ModelError as error:
        assert error.problems
    else:
        assert parse_formula(format_formula(formula)) == formula
