"""A graph as a reader returns it, and the checks that all readers share."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from facetlab.core.instance import Attributes
from facetlab.core.reading import by_name
from facetlab.errors import InputError, LimitError
from facetlab.formats.text import is_number, parse_number
from facetlab.geometry.rows import Number
from facetlab.runtime import notes

MAX_NODES = 100_000
MAX_EDGES = 1_000_000

Label = int | str
#: Turns a cause into the error that names its place.
Blame = Callable[[str], InputError]

DIRECTED = "the graph is directed, and the model needs an undirected one."


@dataclass(frozen=True)
class GraphInput:
    """A graph or a digraph, with the parameters that its file gives: terminals or weights."""

    nodes: Sequence[Hashable]
    edges: Sequence[tuple[Hashable, Hashable]]
    parameters: Mapping[str, object] = field(default_factory=dict)
    directed: bool = field(default=False, repr=False)
    node_data: Attributes = field(default_factory=dict, repr=False)
    edge_data: Attributes = field(default_factory=dict, repr=False)
    #: The sense and the attribute, if the format means one to be optimised.
    objective: tuple[Literal["max", "min"], str] | None = field(default=None, repr=False)

    def both_ways(self) -> "GraphInput":
        """Return the digraph that has two opposite arcs for each edge."""
        arcs = [arc for u, v in self.edges for arc in ((u, v), (v, u))]
        return replace(self, edges=arcs, directed=True)


class FileEdge(NamedTuple):
    """An edge or an arc, as a file lists it."""

    tail: Label
    head: Label
    blame: Blame
    #: None if the format does not say, so that it is whichever the model takes.
    directed: bool | None = None
    data: Mapping[str, object] = {}


def blame_on(place: str) -> Blame:
    """Return the blame for a place that has no lines."""
    return lambda cause: InputError(f"{place}: {cause}")


def check_size(place: str, nodes: int, edges: int = 0) -> None:
    """Refuse a graph, before it is built, that is too large to hold."""
    if nodes > MAX_NODES or edges > MAX_EDGES:
        raise LimitError(
            f"{place} is over the fixed limit of {MAX_NODES:,} nodes and {MAX_EDGES:,} edges."
        )


def label(word: str) -> Label:
    """Return an integer for a word that is written like one, and otherwise the word."""
    return int(word) if re.fullmatch(r"0|-?[1-9][0-9]{0,17}", word) else word


def value_of(written: object) -> Number | str:
    """Return an attribute's value: an exact number if it is written as one, and else its text."""
    word = str(written).strip()
    return parse_number(word) if is_number(word) else word


def _simple(links: Sequence[FileEdge]) -> list[FileEdge]:
    """Return the edges, refusing repeats, unless every edge is listed both ways."""
    arcs = {link[:2] for link in links}
    both_ways = len(arcs) == len(links) and all((v, u) in arcs for u, v in arcs)
    kept: dict[tuple[Label, Label], FileEdge] = {}
    for link in links:
        u, v = link[:2]
        if (u, v) not in kept and (v, u) not in kept:
            kept[u, v] = link
        elif not both_ways:
            raise link.blame(f"the edge {u}-{v} is listed twice; the graph must be simple.")
        elif (first := kept[v, u]).data != link.data:
            agreed = {name: x for name, x in link.data.items() if first.data.get(name) == x}
            kept[v, u] = first._replace(data=agreed)
            notes.tell("Where an edge's two directions differ in a value, it has neither.")
    return list(kept.values())


def _arcs(links: Sequence[FileEdge]) -> list[FileEdge]:
    edges = {link[:2]: link for link in _simple([x for x in links if x.directed is False])}
    arcs: dict[tuple[Label, Label], FileEdge] = {}
    for link in links:
        listed = [link]
        if link.directed is False:
            edge = edges.get(link[:2])
            listed = [edge, edge._replace(tail=edge.head, head=edge.tail)] if edge else []
        for arc in listed:
            if arc[:2] in arcs:
                raise arc.blame(f"the arc {arc.tail}->{arc.head} is listed twice.")
            arcs[arc[:2]] = arc
    return list(arcs.values())


def graph_of(
    place: str, nodes: Iterable[Label], links: Sequence[FileEdge], directed: bool
) -> GraphInput:
    """Return the simple graph of some links, or the digraph, in which an edge is two arcs."""
    listed = list(nodes)
    for u, v, blame, is_arc, _ in links:
        if is_arc and not directed:
            raise blame(DIRECTED)
        if u == v:
            noun = "arc" if directed else "edge"
            raise blame(f"the {noun} {u}-{v} is a loop; the graph must be simple.")
    kept = _arcs(links) if directed else _simple(links)
    check_size(place, len(listed), len(kept))
    data = by_name((link[:2], link.data) for link in kept if link.data)
    return GraphInput(listed, [link[:2] for link in kept], directed=directed, edge_data=data)


def with_node_data(graph: GraphInput, data: Mapping[Label, Mapping[str, object]]) -> GraphInput:
    """Return the graph with each node's attributes, and with the parameters among them."""
    return replace(graph, parameters=_parameters(data), node_data=by_name(data.items()))


def _parameters(attributes: Mapping[Label, Mapping[str, object]]) -> dict[str, object]:
    """Return the parameters in the node attributes ``weight``, ``capacity`` and ``terminal``."""
    found: dict[str, dict[Label, object]] = {}
    terminals = []
    for node, values in attributes.items():
        for key, value in values.items():
            name, word = key.lower(), str(value).strip()
            if name in ("weight", "capacity"):
                found.setdefault(name, {})[node] = value
            elif name == "terminal" and word.lower() in ("1", "1.0", "true", "yes"):
                terminals.append(node)
    return {**found, "terminals": terminals} if terminals else {**found}
