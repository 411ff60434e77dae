"""Past a limit, an XML model is refused by the limit's name; at it, every command still works."""

import io
import zipfile

import pytest

import ghcft
from architecture.problems import ModelError
from ghcft.cli import main
from importers import archives, xml
from importers.formats import load

XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
EVENT = '<define-basic-event name="{}">{}</define-basic-event>'
HALF = '<float value="0.5"/>'


def deep_formula(depth):
    opened = "".join(f'<{("and", "or")[n % 2]}><basic-event name="{"ab"[n % 2]}"/>' for n in range(depth))
    closed = "".join(f"</{('and', 'or')[n % 2]}>" for n in reversed(range(depth)))
    events = EVENT.format("a", HALF) + EVENT.format("b", '<float value="1"/>')
    return f'<opsa-mef><define-gate name="top">{opened}{closed}</define-gate>{events}</opsa-mef>'


def deep_expression(depth):
    value = (
        "<abs>" * (depth - 1)
        + '<uniform-deviate><int value="0"/><int value="1"/></uniform-deviate>'
        + "</abs>" * (depth - 1)
    )
    return (
        f'<opsa-mef><define-gate name="top"><basic-event name="a"/></define-gate>{EVENT.format("a", value)}</opsa-mef>'
    )


def uml(*classes):
    spaces = 'xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns:uml="http://www.omg.org/spec/UML/20131001"'
    tag = '<packagedElement xmi:type="uml:Class" xmi:id="c{0}" name="C{0}">{1}</packagedElement>'
    return f"<uml:Model {spaces}>{''.join(tag.format(*pair) for pair in enumerate(classes))}</uml:Model>"


def part(name, kind, count=1):
    bounds = f'<lowerValue value="{count}"/><upperValue value="{count}"/>'
    return f'<ownedAttribute xmi:id="{name}" type="c{kind}" aggregation="composite">{bounds}</ownedAttribute>'


def capella(levels, width, more=""):
    usage = '<ownedFeatures xsi:type="cs:Part" id="p{0}_{1}" name="p{1}" abstractType="#c{0}"/>'
    inside = ["".join(usage.format(n + 1, k) for k in range(width)) for n in range(levels)] + [""]
    blocks = "".join(f'<c xsi:type="la:LogicalComponent" id="c{n}">{parts}</c>' for n, parts in enumerate(inside))
    layer = f'<ownedArchitectures xsi:type="la:LogicalArchitecture">{blocks}{more}</ownedArchitectures>'
    return f'<m:Project xmlns:m="urn:capella" {XSI}>{layer}</m:Project>'


def ode_chain(levels):
    systems = "".join(f'<systems name="s" subSystems="//@systems.{n + 1}"/>' for n in range(levels))
    return f"<DDIPackage>{systems}<systems/></DDIPackage>"


def hiphops(logic):
    hazard = f"<Hazards><Hazard><Logic>{logic}</Logic></Hazard></Hazards>"
    system = "<System><Components><Component/></Components></System>"
    return f"<Model>{hazard}<Perspectives><Perspective>{system}</Perspective></Perspectives></Model>"


def crowded_archive():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("com.nomagic.magicdraw.uml_model.model", "")
        archive.filelist *= archives.MOST_MEMBERS + 1
    return buffer.getvalue()


ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
PORT = '<ownedAttribute xmi:type="uml:Port" xmi:id="port" name="port"/>'
ENDS = '<end role="port" partWithPort="a"/><end role="port" partWithPort="b"/>'
CONNECTOR = f'<ownedConnector xmi:type="uml:Connector">{ENDS}</ownedConnector>'
EXCHANGE = '<e xsi:type="fa:ComponentExchange" source="#p13_0" target="#p13_1"/>'
PAST = {
    "nested over 100 deep": lambda: deep_expression(101),
    "nested over 256 deep": lambda: deep_formula(xml.MOST_DEPTH),
    "10,000,000 XML elements": lambda: f"<opsa-mef>{'<a/>' * xml.MOST_ELEMENTS}</opsa-mef>",
    "10,000,000 bytes": lambda: f"<opsa-mef><label>{'x' * (xml.MOST_TEXT + 1)}</label></opsa-mef>",
    "entities": lambda: f'<!DOCTYPE opsa-mef [<!ENTITY e0 "x">{ENTITIES}]><opsa-mef name="&e12;"/>',
    "100,000 members": crowded_archive,
    "1,000,000 parts": lambda: uml("", "".join(part(f"p{n}", 0, 1000) for n in range(1001))),
    "1,000,000 connections": lambda: uml(PORT, part("a", 0, 1000) + part("b", 0, 999) + CONNECTOR * 2),
    "200 classes": lambda: uml(*(f'<generalization general="c{n + 1}"/>' for n in range(3000)), PORT),
    "100,000 parts": lambda: capella(40, 2),
    "or 500 levels": lambda: capella(5000, 1),
    "1,000,000 pairs": lambda: capella(13, 2, EXCHANGE),
    "of 500 levels": lambda: ode_chain(5000),
    "50 hyphens": lambda: hiphops("a-" * 5000),
    "100 levels": lambda: hiphops("(" * 5000 + "a" + ")" * 5000),
}


@pytest.mark.parametrize("words", PAST)
def test_the_limit_is_named(words, tmp_path):
    data = PAST[words]()
    (path := tmp_path / "model").write_bytes(data.encode() if isinstance(data, str) else data)
    with pytest.raises(ModelError, match=words):
        load([str(path)], bare=True)


@pytest.mark.parametrize(("padding", "words"), [(0, "1000 files"), (100_000, "included repeatedly")])
def test_includes_that_double(tmp_path, padding, words):
    for n in range(40):
        includes = f'<include file="{n + 1}"/>' * 2 * (n < 39)
        (tmp_path / str(n)).write_text(f"<opsa-mef>{includes}{' ' * padding}</opsa-mef>")
    with pytest.raises(ModelError, match=words):
        load([str(tmp_path / "0")])


def test_types_that_double_are_counted_before_they_are_expanded(tmp_path, capsys):
    (path := tmp_path / "model.uml").write_text(uml(*(part(f"p{n}", n + 1, 2) for n in range(40)), PORT))
    main(["import", str(path), "-o", str(tmp_path / "model.yaml"), "--leaves", "perfect"])
    assert main(["check", str(tmp_path / "model.yaml")]) == 2
    assert "1,000,000" in capsys.readouterr().err


@pytest.mark.parametrize(("model", "depth"), [(deep_formula, xml.MOST_DEPTH - 3), (deep_expression, 100)])
def test_every_command_takes_the_deepest_nesting(model, depth, tmp_path, capsys):
    (path := tmp_path / "deep.xml").write_text(model(depth))
    assert main(["report", str(path), "-o", str(tmp_path / "report.html")]) == 0
    assert main(["export", str(path), "-o", str(tmp_path / "tree.xml")]) == 0
    imported = main(["import", str(path), "-o", str(tmp_path / "model.yaml")])
    assert imported == 0 or (imported == 2 and "native format" in capsys.readouterr().err)
    for name in ("deep.xml", "tree.xml", "model.yaml")[: 2 if imported else 3]:
        (found,) = ghcft.analyze(ghcft.load(tmp_path / name)).results
        assert found.probability == pytest.approx(0.5, rel=1e-9, abs=0)
