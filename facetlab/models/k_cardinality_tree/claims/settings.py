"""The settings, the seeded weights and points, and the brute force that the claims share."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import compress

import networkx as nx

from facetlab.claims import Range, Setting, graph_range, large_range, points_of, seeded
from facetlab.core import Instance
from facetlab.geometry import Number
from facetlab.graphs import Edge, edge_of

from ..model import MODEL

DRAWS = 4


def every_k(
    most: int, kind: str = "connected", drawn: str = "", samples: int = 0, edges: int | None = None
) -> Range:
    """Return the graphs of a class with up to `most` nodes, each with every k."""
    text = "every k" + (f", {DRAWS} seeded {drawn} each" if drawn else "")
    return graph_range(
        MODEL, (2, most), kind=kind, parameters_text=text, samples=samples, max_edges=edges
    )


def is_complete(instance: Instance) -> bool:
    """Say whether the graph is complete."""
    n = len(instance.nodes)
    return len(instance.edges) == n * (n - 1) // 2


def _complete(most: int) -> Range:
    """Return the complete graphs with ``3 ≤ k ≤ n − 2``, as far as their points can be listed."""
    return graph_range(
        MODEL,
        (5, most),
        kind="complete",
        parameters=lambda graph: [{"k": k} for k in range(3, min(len(graph) - 2, 5) + 1)],
        parameters_text="3 <= k <= n - 2" + " and k <= 5" * (most > 7),
    )


def large_complete(count: int, most: int, most_k: int | None = None) -> Range:
    """Return complete graphs from 20 nodes on, each with a seeded ``3 ≤ k ≤ n − 3``."""
    return large_range(
        MODEL,
        count,
        (20, most),
        "complete graphs" + (f", k <= {most_k}," if most_k else ""),
        lambda nodes, random: nx.complete_graph(nodes),
        lambda graph, random: {"k": random.randint(3, most_k or len(graph) - 3)},
    )


def _graphs(drawn: str) -> Setting:
    return PAPER.on(every_k(5, drawn=drawn, samples=10), every_k(6, drawn=drawn, samples=20))


PAPER = Setting(MODEL.name)
GRAPHS, WEIGHTED, FRACTIONAL = _graphs(""), _graphs("weightings"), _graphs("points")
TREES = PAPER.on(
    every_k(7, kind="trees", drawn="weightings", samples=10),
    every_k(10, kind="trees", drawn="weightings", samples=50),
)
SECTION_4 = PAPER.on(_complete(7), _complete(8)).assuming(
    "G is complete and 3 <= k <= n - 2",
    lambda i: is_complete(i) and 3 <= i["k"] <= len(i.nodes) - 2,
)


def weightings(instance: Instance) -> Iterator[dict[Edge, Number]]:
    """Yield edge weights: half of them with many ties, and half with both signs."""
    random = seeded(instance)
    for low, high in [(0, 2), (-9, 9)] * (DRAWS // 2):
        yield {edge: random.randint(low, high) for edge in instance.edges}


def fractional_points(instance: Instance) -> Iterator[list[Number]]:
    """Yield points of the unit cube that satisfy (3.1) and (3.2), as optima of an LP do."""
    random, k = seeded(instance), instance["k"]

    def spread(total: int, count: int) -> list[Number]:
        quarters = random.sample(range(4 * count), 4 * total)
        return [Fraction(sum(q // 4 == i for q in quarters), 4) for i in range(count)]

    for _ in range(DRAWS if k <= min(len(instance.edges), len(instance.nodes) - 1) else 0):
        yield spread(k, len(instance.edges)) + spread(k + 1, len(instance.nodes))


@lru_cache(maxsize=256)
def trees_of(instance: Instance) -> tuple[tuple[Edge, ...], ...]:
    """Return the edges of every k-cardinality tree."""
    return tuple(tuple(compress(instance.edges, point)) for point in points_of(instance))


def weight_of(edges: Iterable[Edge], weights: Mapping[Edge, Number]) -> Number:
    """Return ``w(F)``, for edges written either way round."""
    return sum(weights[edge_of(*edge)] for edge in edges)


def lightest(
    choices: Iterable[tuple[Edge, ...]], weights: Mapping[Edge, Number]
) -> set[frozenset[Edge]]:
    """Return all the edge sets of least weight among some."""
    weighed = [(weight_of(edges, weights), edges) for edges in choices]
    least = min((weight for weight, _ in weighed), default=0)
    return {frozenset(edges) for weight, edges in weighed if weight == least}


def optimum(instance: Instance, weights: Mapping[Edge, Number]) -> Number | None:
    """Return the least weight of a k-cardinality tree, by trying each."""
    return min((weight_of(tree, weights) for tree in trees_of(instance)), default=None)
