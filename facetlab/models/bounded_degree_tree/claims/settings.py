"""The paper's standing assumptions, with the ranges and weights that its claims are tried on."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import product
from random import Random
from typing import Unpack

import networkx as nx

from facetlab.claims import Choices, GraphOptions, Range, Setting, graph_range, seeded
from facetlab.claims.large import connected_nodes, large_range, sparse_graph
from facetlab.core import Instance

from ..model import MODEL
from ..terms import network_of


def _all_reachable(graph: nx.Graph, root: int, capacity: Sequence[int]) -> bool:
    relays = [root]
    for node in relays:
        relays += [v for v in graph[node] if capacity[v] > 1 and v not in relays]
    return all(u in relays or v in relays for u, v in graph.edges)


def capacities(*, spare: int = 1, most: int | None = None, reachable: bool = True) -> Choices:
    """Return every root and every vector ``1 ≤ c_v ≤ deg v + spare`` that stays within `most`.

    A capacity above the degree leaves the polytope alone, but changes O and the paper's conditions.
    """

    def choices(graph: nx.Graph) -> Iterator[dict[str, object]]:
        tops = (min(degree + spare, most or degree + spare) for _, degree in graph.degree)
        for root, capacity in product(graph, product(*(range(1, top + 1) for top in tops))):
            if not reachable or _all_reachable(graph, root, capacity):
                yield {"root": root, "capacity": capacity}

    return choices


def swept(
    nodes: tuple[int, int],
    *,
    spare: int = 1,
    most: int | None = None,
    reachable: bool = True,
    **more: Unpack[GraphOptions],
) -> Range:
    """Return every instance with these `capacities`. The cases are listed once and then kept."""
    text = f"every root, all capacities 1 ≤ c_v ≤ deg v{f' + {spare}' if spare else ''}"
    text += f" up to {most}" if most else ""
    choices = capacities(spare=spare, most=most, reachable=reachable)
    return graph_range(MODEL, nodes, parameters=choices, parameters_text=text, **more).kept()


def sampled(
    samples: int, nodes: tuple[int, int], *, kind: str = "connected", reachable: bool = True
) -> Range:
    """Return seeded random instances, with capacities that are mostly 2 or 3."""

    def draw(graph: nx.Graph, random: Random) -> dict[str, object]:
        while True:
            root = random.randrange(len(graph))
            capacity = [random.choice((1, 2, 2, 3, 3, 4)) for _ in graph]
            if not reachable or _all_reachable(graph, root, capacity):
                return {"root": root, "capacity": capacity}

    drawn: GraphOptions = {"kind": kind, "max_edges": 10, "samples": samples, "sample_nodes": nodes}
    found = graph_range(MODEL, (1, 0), sample_parameters=draw, **drawn)
    what = "connected graphs with at most 10 edges" if kind == "connected" else kind
    text = f"{samples} seeded random instances on {what}, {nodes[0]} to {nodes[1]} nodes"
    return Range(text, found.cases).kept()


def large(count: int, most: int) -> Range:
    """Return sparse graphs from 20 nodes on. Most capacities are 3, and every edge is reachable."""

    def draw(graph: nx.Graph, random: Random) -> dict[str, object]:
        capacity = [random.choice((2, 3, 3, 3, 3, 4)) for _ in graph]
        capacity[0] = graph.degree[0] - len(graph) // 10 % 2
        for v in random.sample(range(1, len(graph)), len(graph) // 4):
            fewer = [*capacity[:v], 1, *capacity[v + 1 :]]
            capacity = fewer if _all_reachable(graph, 0, fewer) else capacity
        return {"root": 0, "capacity": capacity}

    graph = partial(sparse_graph, two_connected=True)
    return large_range(MODEL, count, (20, most), "sparse 2-connected graphs", graph, draw)


def around_node(instance: Instance, random: Random, start: Iterable[int]) -> set[int]:
    """Return a seeded set without the root that holds some nodes, and is mostly connected."""
    others = instance.graph.subgraph(set(instance.nodes) - {instance["root"]})
    return connected_nodes(others, random, random.randint(2, 10), start)


def written(graph: str, *capacity: int) -> Instance:
    """Return the instance with root 0 on edges written as ``"01 12"``."""
    edges = [(int(u), int(v)) for u, v in map(tuple, graph.split())]
    return MODEL.instance(edges, root=0, capacity=capacity)


def assumption_holds(instance: Instance) -> bool:
    """Say whether the graph is connected, has an edge, and meets Assumption 1.1."""
    net = network_of(instance)
    return bool(net.edges) and not net.unreachable and all(instance.adjacency)


_FOUR, _FIVE = swept((2, 4)), swept((5, 5), max_edges=6, most=3)
_SAMPLES = sampled(40, (5, 7))
_SIX = swept((6, 6), spare=0, most=3, max_edges=7) + sampled(300, (5, 7))

_ANY = swept((2, 4), spare=0, reachable=False) + sampled(40, (5, 7), reachable=False)

REACHABLE = Setting(MODEL.name).assuming(
    "G is connected, and every edge is reachable (Assumption 1.1)", assumption_holds
)
#: For statements that are near to their definitions.
SMALL = REACHABLE.on(_FOUR + _SAMPLES, _FOUR + _FIVE + _SIX)
#: For statements about facets.
WIDE = REACHABLE.on(_FOUR + _FIVE + _SAMPLES, _FOUR + swept((5, 5), most=3) + _SIX)
LARGE = large(2, 30), large(5, 60)
#: For statements about instances that break Assumption 1.1.
CONNECTED = REACHABLE.assuming("G is connected", lambda i: nx.is_connected(i.graph)).on(
    _ANY, _ANY + swept((5, 6), spare=0, most=2, max_edges=8, reachable=False)
)


def weightings(
    instance: Instance, *, all_up_to: int = 3, samples: int = 12
) -> list[tuple[int, ...]]:
    """Return all weights from −2 to 2 on few edges, and else some seeded random ones."""
    size = len(instance.edges)
    if size <= all_up_to:
        found = list(product(range(-2, 3), repeat=size))
    else:
        random = seeded(instance)
        spans = (random.choice(((-2, 2), (-5, 5), (-2, 6), (0, 5))) for _ in range(samples))
        found = [tuple(random.randint(*span) for _ in range(size)) for span in spans]
    return sorted(found, key=lambda weights: sum(map(abs, weights)))
