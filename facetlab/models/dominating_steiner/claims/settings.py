"""The paper's standing assumptions, each with the ranges on which its claims are checked."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from random import Random
from typing import Unpack

import networkx as nx

from facetlab.claims import GraphOptions, Range, Setting, graph_range, large_ranges, sparse_graph
from facetlab.claims.space import Choices
from facetlab.core import Instance
from facetlab.graphs import GRAPH_CLASSES

from ..algorithms import alternating_cycle
from ..model import MODEL
from ..terms import terminal_edges

PAPER = Setting(MODEL.name)
#: The nodes of a necklace that join its beads.
JOINTS = range(4)

Terminals = Mapping[str, Sequence[int]]


def _stable_sets(graph: nx.Graph) -> Iterator[Terminals]:
    return (c for c in MODEL.parameter_choices(graph) if not graph.subgraph(c["terminals"]).edges)


#: The ways to choose the terminals on a graph, each with its words. The words are empty for the
#: statements in which the terminals play no part.
_TERMINALS: dict[str, tuple[Choices | None, str]] = {
    "any": (None, "every set of two or more terminals"),
    "stable": (_stable_sets, "every stable set of two or more terminals"),
    "none": (lambda graph: [{"terminals": []}], "no terminals"),
    "all": (lambda graph: [{"terminals": list(graph)}], ""),
}


def instances(
    nodes: tuple[int, int], graphs: str, terminals: str = "any", **more: Unpack[GraphOptions]
) -> Range:
    """Return a class of graphs with their terminal sets, listed once for all claims that use it."""
    choices, words = _TERMINALS[terminals]
    more["kind"] = graphs
    return graph_range(MODEL, nodes, parameters=choices, parameters_text=words, **more).kept()


def _is_in(kind: str) -> Callable[[Instance], bool]:
    return lambda case: len(case["terminals"]) >= 2 and GRAPH_CLASSES[kind](case.graph)


def _with_stable_terminals(words: str, kind: str, least: int, most: int, deep: int) -> Setting:
    return PAPER.on(
        instances((least, most), kind, "stable", samples=3),
        instances((least, deep), kind, "stable", samples=5),
    ).assuming(
        f"{words}, with two or more terminals of which none are adjacent",
        lambda case: _is_in(kind)(case) and not terminal_edges(case),
    )


def alternating_cycles(least: int, most: int) -> Range:
    """Return the alternating cycles with so many terminals."""
    return Range(
        f"the alternating cycles on {2 * least} to {2 * most} nodes",
        lambda: map(alternating_cycle, range(least, most + 1)),
    )


def alternates(instance: Instance) -> bool:
    """Say whether an instance is a cycle on which terminals and non-terminals alternate."""
    mixed = len(instance.cut(instance["terminals"])) == len(instance.edges)
    return mixed and _is_in("cycles")(instance)


def _necklace(nodes: int, random: Random) -> nx.Graph:
    """Return two to four sparse 2-connected beads, which the joints link into a ring."""
    beads, graph = 2 + nodes % 3, nx.empty_graph(JOINTS)
    starts = [len(JOINTS) + (nodes - len(JOINTS)) * i // beads for i in range(beads + 1)]
    for low, high in pairwise(starts):
        graph = nx.disjoint_union(graph, sparse_graph(high - low, random, two_connected=True))
    for joint in JOINTS:
        for i in (joint % beads, (joint + 1) % beads):
            ends = random.sample(range(*starts[i : i + 2]), random.randint(1, 2))
            graph.add_edges_from((joint, v) for v in ends)
    return graph


def _in_beads(graph: nx.Graph, random: Random) -> Terminals:
    beads = sorted(map(sorted, nx.connected_components(nx.restricted_view(graph, JOINTS, []))))
    return {"terminals": [random.choice(bead) for bead in beads[:3]]}


def _clustered(graph: nx.Graph, random: Random) -> Terminals:
    r = random.choice(list(graph))
    return {"terminals": [r, *random.sample(list(graph[r]), random.randint(1, 2))]}


_RINGS = "rings of two to four sparse 2-connected graphs"
NECKLACES = large_ranges(MODEL, 3, _RINGS, _necklace, _in_beads)
CLUSTERS = large_ranges(MODEL, 3, f"{_RINGS}, the terminals round one node,", _necklace, _clustered)
CONNECTED = PAPER.on(
    instances((2, 5), "connected", samples=30, sample_nodes=(6, 7)),
    instances((2, 6), "connected")
    + instances((7, 7), "connected", max_edges=7, samples=200, sample_nodes=(7, 8)),
).assuming("G is connected, with two or more terminals", _is_in("connected"))
TWO_CONNECTED = PAPER.on(
    instances((3, 6), "2-connected", samples=40, sample_nodes=(7, 8)),
    instances((3, 6), "2-connected")
    + instances((7, 7), "2-connected", max_edges=9, samples=300, sample_nodes=(7, 9)),
).assuming("G is 2-connected, with two or more terminals", _is_in("2-connected"))
#: The same assumptions, for checks that go through every node set or solve linear programs.
SMALL_TWO_CONNECTED = TWO_CONNECTED.on(
    instances((3, 5), "2-connected", samples=30, sample_nodes=(6, 7)),
    instances((3, 6), "2-connected") + instances((7, 7), "2-connected", max_edges=9, samples=50),
)
GRAPHS = PAPER.on(
    instances((3, 6), "2-connected", "all", samples=20),
    instances((3, 7), "2-connected", "all", samples=50),
).assuming("G is 2-connected", lambda case: GRAPH_CLASSES["2-connected"](case.graph))
CYCLES = PAPER.on(
    instances((3, 7), "cycles", samples=3), instances((3, 9), "cycles", samples=5)
).assuming("G is a cycle, with two or more terminals", _is_in("cycles"))
ADJACENT_CYCLES = CYCLES.assuming(
    "G is a cycle on which two terminals are adjacent",
    lambda case: _is_in("cycles")(case) and bool(terminal_edges(case)),
)
STABLE_CYCLES = _with_stable_terminals("G is a cycle", "cycles", 4, 8, 10)
STABLE_CACTI = _with_stable_terminals("G is a cactus", "cacti", 3, 7, 8)
ALTERNATING = PAPER.on(alternating_cycles(2, 4), alternating_cycles(2, 6)).assuming(
    "G is a cycle on which terminals and non-terminals alternate", alternates
)
