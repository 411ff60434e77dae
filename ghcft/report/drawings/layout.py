"""Places boxes and routes lines with Graphviz, which is told sizes and never a user's words."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ghcft.report.drawings.canvas import LINE, Canvas, Point, pair

_STUB = 14  # A line leaves a port straight, so that one which turns back stays clear of the next port.


class Shape(NamedTuple):
    """A box. `rank` "source" or "sink" holds it at the left or right edge."""

    width: float
    height: float
    rank: str = ""


class Line(NamedTuple):
    """From one box to another. With `rows` it joins the sides at these depths: ("e" or "w", depth) for each end."""

    origin: int
    target: int
    rows: tuple[tuple[str, float], tuple[str, float]] | None = None
    label: Point | None = None


class Layout(NamedTuple):
    """Upper left corners, the points of each line's Bézier curve, and the middle of each line's label."""

    size: Point
    corners: list[Point]
    routes: list[list[Point]]
    labels: list[Point]


def lay_out(shapes: Sequence[Shape], lines: Sequence[Line], gap: float, direction: str = "LR") -> Layout:
    """A layered layout, from left to right unless `direction` is "TB"."""
    if not shapes:
        return Layout((0, 0), [], [], [])
    import pygraphviz

    room = 2 * _STUB * any(line.rows for line in lines)
    padded = [shape._replace(width=shape.width + room) for shape in shapes]
    graph = pygraphviz.AGraph(string=_source(padded, lines, gap, direction))
    graph.layout("dot")
    left, bottom, right, top = map(float, graph.graph_attr["bb"].split(","))

    def point(text: str) -> Point:
        x, y = text.split(",")
        return float(x) - left, top - float(y)

    middles = [point(graph.get_node(f"n{index}").attr["pos"]) for index in range(len(shapes))]
    corners = [(x - s.width / 2, y - s.height / 2) for (x, y), s in zip(middles, shapes, strict=True)]
    edges: dict[int, Any] = {int(edge.attr["id"]): edge.attr for edge in graph.edges()}
    routes, labels = [], []
    for index, line in enumerate(lines):
        ends = [middles[line.origin]] * 2 + [middles[line.target]] * 2
        route = [point(text) for text in (edges[index]["pos"] or "").replace(";", " ").split()] or ends
        for end, box, (side, depth) in zip((0, -1), line[:2], line.rows or (), strict=False):
            x, y = corners[box][0] + shapes[box].width * (side == "e"), corners[box][1] + depth
            route[end] = x + (_STUB if side == "e" else -_STUB), y
            route = [*route, *[(x, y)] * 3] if end else [*[(x, y)] * 3, *route]
        routes.append(route)
        labels.append(point(edges[index]["lp"]) if line.label else route[0])
    return Layout((right - left, top - bottom), corners, routes, labels)


def _table(width: float, cells: Sequence[tuple[str, float]]) -> str:
    rows = "".join(
        f'<tr><td port="{port}" fixedsize="true" width="{round(width)}" height="{round(height)}"></td></tr>'
        for port, height in cells
    )
    return f'<<table border="0" cellborder="0" cellspacing="0" cellpadding="0">{rows}</table>>'


def _source(shapes: Sequence[Shape], lines: Sequence[Line], gap: float, direction: str) -> str:
    depths: list[set[int]] = [set() for _ in shapes]
    edges = []
    for index, line in enumerate(lines):
        ends = [f"n{line.origin}", f"n{line.target}"]
        for end, box, (side, depth) in zip((0, 1), line[:2], line.rows or (), strict=False):
            depths[box].add(round(depth))
            ends[end] += f":p{round(depth)}:{side}"
        label = f",label={_table(line.label[0], [('l', line.label[1])])}" if line.label else ""
        edges.append(f"{ends[0]}->{ends[1]}[id={index}{label}];")
    text = [f"digraph{{rankdir={direction};ranksep={gap / 72:.2f};nodesep=0.4;nslimit=20;"]
    text.append("node[shape=plain];edge[dir=none];")
    for index, shape in enumerate(shapes):
        cells: list[tuple[str, float]] = []
        reached = 0
        for depth in sorted(depths[index]):
            cells += [("gap", depth - 2 - reached), (f"p{depth}", 4)]
            reached = depth + 2
        node = f"n{index}[label={_table(shape.width, [*cells, ('gap', shape.height - reached)])}];"
        text.append(f"{{rank={shape.rank};{node}}}" if shape.rank else node)
    return "\n".join([*text, *edges, "}"])


def draw_route(canvas: Canvas, route: Sequence[Point], colour: str = LINE, dashed: bool = False) -> None:
    """A routed line."""
    data = f"M{pair(*route[0])}C{' '.join(pair(*point) for point in route[1:])}"
    canvas.path(data, stroke=colour, stroke_width=1.3, stroke_dasharray="5 3" if dashed else None)


def draw_arrow(canvas: Canvas, route: Sequence[Point], colour: str = LINE) -> None:
    """An arrowhead at the end of a route."""
    x, y = route[-1]
    before = next((point for point in reversed(route) if math.dist(point, (x, y)) > 4), (x - 1, y))
    angle = math.atan2(before[1] - y, before[0] - x)
    wings = (pair(x + 9 * math.cos(angle + turn), y + 9 * math.sin(angle + turn)) for turn in (-0.36, 0.36))
    canvas.path(f"M{pair(x, y)}L{' '.join(wings)}Z", colour, colour)
