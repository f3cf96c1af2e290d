"""A witness drawn from its declared shape alone, so that a user's family gets a picture too.

The first node set, and each part of a partition, is a shaded region; further sets are rings. The
first edge set is highlighted, and further ones are lines beside their edges. Arcs are arrows on
the edges, and a path is arrows beside them. Single nodes are tagged with their name in the witness.
Parts that would hide each other, such as regions that overlap, are left to `panels`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, permutations, product
from typing import Any

import networkx as nx

from facetlab.core.family import Member
from facetlab.core.kinds import Kind
from facetlab.core.witness import Shape as WitnessShape
from facetlab.geometry.rows import Number
from facetlab.graphs.classes import graph_on
from facetlab.graphs.isomorphism import Edge
from facetlab.reports.pictures.canvas import RADIUS, Canvas
from facetlab.reports.pictures.panels import Leaf
from facetlab.reports.pictures.plane import (
    Point,
    between,
    cross,
    direction,
    moved,
    segment_distance,
    turn,
)
from facetlab.reports.pictures.scene import (
    Font,
    Mark,
    Path,
    Pen,
    Sample,
    Shape,
    arrow,
    line_sample,
    shortened,
)
from facetlab.reports.witness_lines import part_letters

TAG = Font(13, "witness", "italic")

_HALO = 6
_RINGS = [Pen("witness", 1.3), Pen("witness", 1.3, dash=(3, 2)), Pen("witness", 1.6, dash=(1.4, 2))]
_BAND = Pen("band", 11)
# Edge sets after the first run beside their edges, each at its own distance.
_RAILS = [(_RINGS[0], -10.0), (_RINGS[1], 10.0), (_RINGS[2], -14.0), (Pen("secondrim", 2), 14.0)]
_ARC, _STEP = Pen("witness", 1.5), Pen("witness", 1.1)


def _is_arcs_between_edges(shape: WitnessShape, value: Iterable[Sequence[Edge]]) -> bool:
    """Say whether an entry lists pairs of edges, as an orientation of the line graph does."""
    inner = shape[0] if isinstance(shape, list | tuple) else None
    return inner in (["edge"], ("edge",)) and all(pair and len(pair) == 2 for pair in value)


def _leaves(shape: WitnessShape, value: Any, key: str) -> Iterator[Leaf]:
    """Yield the key, the shape and the value of each plain entry, however deeply it is nested."""
    if value is None:
        return
    if isinstance(shape, str):
        yield key, shape, value
    elif isinstance(shape, Mapping):
        for name, inner in shape.items():
            yield from _leaves(inner, value[name], name)
    elif _is_arcs_between_edges(shape, value):
        yield key, "edge-arcs", value
    elif not isinstance(shape, Kind):
        for entry in value:
            yield from _leaves(shape[0], entry, key)


def _region_sample(at: Point) -> list[Mark]:
    return [Shape(Pen("regionrim", 1, "region"), at, (8, 5.5), 5.5)]


class Overlay:
    """A witness's marks: those under the graph and over its edges, its tags and its legend."""

    def __init__(self, canvas: Canvas, member: Member | None) -> None:
        self._canvas = canvas
        self.regions: list[Mark] = []
        self.bands: list[Mark] = []
        self.over: list[Mark] = []
        self.tags: dict[int, list[str]] = {}
        self.edge_tags: list[tuple[Edge, str]] = []
        #: The parts that get a panel each, by name.
        self.apart: list[tuple[str, list[Leaf]]] = []
        self.legend: list[tuple[Sample, str]] = []
        #: How far the marks round a node reach past its outline.
        self.margins: dict[int, float] = {}
        self._rings, self._rails = 0, list(_RAILS)
        if member is None:
            return
        shape, witness = member.family.shape, member.numbered_witness
        letters = part_letters(shape)
        for key, letter in letters.items():
            self._parts(key, letter, shape[key], witness[key] or ())
        entries: dict[tuple[str, str], list[Any]] = {}
        for leaf in self._drawn({key: shape[key] for key in shape if key not in letters}, witness):
            entries.setdefault(leaf[:2], []).append(leaf[2])
        for (key, kind), values in entries.items():
            self._DRAWN[kind](self, key, values)

    def _drawn(self, shape: WitnessShape, value: object, key: str = "") -> list[Leaf]:
        return [
            (shortened(name, 24), kind, entry)
            for name, kind, entry in _leaves(shape, value, key)
            if kind in self._DRAWN and (kind == "node" or entry)
        ]

    def _parts(self, key: str, letter: str, shape: Any, values: Sequence[Any]) -> None:
        named = {f"{letter}{number}": value for number, value in enumerate(values, 1)}
        sets = {name: part for name, part in named.items() if part}
        if shape[0] == "nodes" and not self.regions and self._lie_apart(list(sets.values())):
            for name, part in sets.items():
                self._shade(part)
                inner = graph_on(len(self._canvas.points), self._inside(part))
                for piece in sorted(map(min, nx.connected_components(inner.subgraph(part)))):
                    self._tag(piece, name)
            self.legend += [(_region_sample, shortened(key, 24))] * bool(sets)
            return
        for name, value in named.items():
            leaves = [leaf for leaf in self._drawn(shape[0], value, key) if leaf[1] != "edge-arcs"]
            self.apart += [(name, leaves)] * bool(leaves)

    def _inside(self, part: frozenset[int]) -> list[Edge]:
        return [edge for edge in self._canvas.edges if part.issuperset(edge)]

    def _lie_apart(self, parts: Sequence[frozenset[int]]) -> bool:
        """Say whether some sets' regions would not touch."""
        points = self._canvas.points
        lines = {part: [(points[u], points[v]) for u, v in self._inside(part)] for part in parts}
        return not any(
            one & other
            or any(cross(*a, *b) for a, b in product(lines[one], lines[other]))
            or any(
                segment_distance(points[v], *line) < RADIUS + 2 * _HALO + 6
                for v, line in product(one, lines[other])
            )
            for one, other in permutations(parts, 2)
        )

    def _tag(self, node: int, text: str) -> None:
        if text not in self.tags.setdefault(node, []):
            self.tags[node].append(text)

    def _widen(self, nodes: Iterable[int], margin: float) -> None:
        for node in nodes:
            self.margins[node] = max(margin, self.margins.get(node, 0))

    def _node(self, key: str, nodes: list[int]) -> None:
        for node in nodes:
            self._tag(node, key)

    def _node_values(self, key: str, mappings: list[Mapping[int, Number]]) -> None:
        for mapping in mappings:
            # One value on every node says nothing that the witness's text does not.
            if len(mapping) < len(self._canvas.points) or len(set(mapping.values())) > 1:
                for node, value in mapping.items():
                    self._tag(node, f"{key}={shortened(str(value), 8)}".replace("-", "−"))

    def _nodes(self, key: str, sets: list[frozenset[int]]) -> None:
        canvas = self._canvas
        if self.regions:
            pen, grown = _RINGS[self._rings % 3], 3 + 3 * self._rings
            self._rings += 1
            nodes = sorted(frozenset().union(*sets))
            self.over += [canvas.outline(node, pen, grown=grown) for node in nodes]
            self._widen(nodes, grown)
            self.legend.append((lambda at: [Shape(pen, at, (5.5, 5.5))], key))
            return
        self._shade(frozenset().union(*sets))
        self.legend.append((_region_sample, key))

    def _shade(self, part: frozenset[int]) -> None:
        canvas, inner = self._canvas, self._inside(part)
        for colour, grown in (("regionrim", _HALO + 1), ("region", _HALO)):
            fill, band = Pen(fill=colour), Pen(colour, 2 * grown + 8)
            self.regions += [canvas.outline(v, fill, grown=grown) for v in sorted(part)]
            self.regions += [canvas.line(band, *edge) for edge in inner]
        self.regions += [Path(fill, corners) for corners in self._holes(part, inner)]
        self._widen(part, _HALO + 1)

    def _holes(self, part: frozenset[int], inner: list[Edge]) -> Iterator[tuple[Point, ...]]:
        """Yield, clockwise, the triangles of a region that enclose no node from outside it."""
        points, edges = self._canvas.points, set(inner)
        outside = [point for node, point in enumerate(points) if node not in part]
        for (u, v), w in product(inner, sorted(part)):
            if (u, w) in edges and (v, w) in edges:
                a, b, c = points[u], points[v], points[w]
                corners = (a, b, c) if turn(a, b, c) > 0 else (a, c, b)
                sides = list(pairwise((*corners, a)))
                if not any(all(turn(p, q, point) > 0 for p, q in sides) for point in outside):
                    yield corners

    def _edge(self, key: str, edges: list[Edge]) -> None:
        if len(key) > 2:
            self._edges(key, [edges])
            return
        self.edge_tags += [(edge, key) for edge in edges]

    def _edges(self, key: str, sets: list[Sequence[Edge]]) -> None:
        edges = sorted({edge for edges in sets for edge in edges})
        if not self.bands:
            self.bands += [self._canvas.line(_BAND, u, v) for u, v in edges]
            self.legend.append((lambda at: [Shape(Pen(fill="band"), at, (9, 4), 4)], key))
        elif self._rails:
            pen, aside = self._rails.pop(0)
            self.over += [self._canvas.rail(pen, u, v, aside) for u, v in edges]
            self.legend.append((line_sample(pen), key))

    def _arrows(self, key: str, arcs: set[tuple[int, int]], pen: Pen, aside: float) -> None:
        opposed = {*arcs, *self._canvas.arcs}
        drawn = [
            self._canvas.arrow(
                pen, u, v, aside=aside or (4 + bool(self._canvas.arcs)) * ((v, u) in opposed)
            )
            for u, v in sorted(arcs)
            if u != v
        ]
        self.over += [shaft for shaft, _ in drawn] + [head for _, head in drawn]
        if drawn:
            self.legend.append((line_sample(pen, headed=True), key))

    def _arcs(self, key: str, sets: list[Sequence[Edge]]) -> None:
        self._arrows(key, {arc for arcs in sets for arc in arcs}, _ARC, 0)

    def _edge_arcs(self, key: str, lists: list[Sequence[tuple[Edge, Edge]]]) -> None:
        points = self._canvas.points
        for pair in (pair for pairs in lists for pair in pairs):
            p, q = (between(points[u], points[v], 0.5) for u, v in pair)
            # Between edges in one line, the arrow would pass under their common node.
            unit, aside = direction(p, q), 17 * any(segment_distance(v, p, q) < 13 for v in points)
            self.over += arrow(_STEP, moved(p, unit, 13, aside), moved(q, unit, -13, aside))
        self.legend.append((line_sample(_STEP, headed=True), key))

    def _path(self, key: str, paths: list[tuple[int, ...]]) -> None:
        self._widen((node for path in paths for node in path), 5)
        self._arrows(key, {step for path in paths for step in pairwise(path)}, _STEP, 10)

    _DRAWN: Mapping[str, Callable[["Overlay", str, list[Any]], None]] = {
        "node": _node,
        "node-values": _node_values,
        "nodes": _nodes,
        "edge": _edge,
        "edges": _edges,
        "arcs": _arcs,
        "edge-arcs": _edge_arcs,
        "path": _path,
    }
