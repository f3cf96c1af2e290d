"""The edge sets that the field's formulas name: δ(S), E[S], V[F] and the line graph."""

from collections.abc import Container, Iterable
from itertools import chain, combinations

from facetlab.graphs.isomorphism import Edge


def cut(edges: Iterable[Edge], nodes: Container[int]) -> list[Edge]:
    """Return δ(S): the edges with exactly one end in a node set."""
    return [(u, v) for u, v in edges if (u in nodes) != (v in nodes)]


def inside(edges: Iterable[Edge], nodes: Container[int]) -> list[Edge]:
    """Return E[S]: the edges with both ends in a node set."""
    return [(u, v) for u, v in edges if u in nodes and v in nodes]


def ends(edges: Iterable[Edge]) -> frozenset[int]:
    """Return V[F]: the nodes that some edges touch."""
    return frozenset(chain.from_iterable(edges))


def edge_of(u: int, v: int) -> Edge:
    """Return an edge as instances write it, with the smaller node first."""
    return (u, v) if u < v else (v, u)


def line_graph_edges(edges: Iterable[Edge]) -> list[Edge]:
    """Return the pairs of positions of the edges that share an end."""
    at_node: dict[int, list[int]] = {}
    for position, edge in enumerate(edges):
        for end in edge:
            at_node.setdefault(end, []).append(position)
    return sorted(pair for star in at_node.values() for pair in combinations(star, 2))


def two_sides(
    edges: Iterable[Edge], crossed: Container[Edge], starts: Iterable[tuple[int, bool]]
) -> frozenset[int]:
    """Return a set S with ``δ(S) = crossed``, if there is one.

    In each component, the first of the `starts` is in S or not as it says. Without one, the
    component's first node is outside S.
    """
    stars: dict[int, list[Edge]] = {}
    for edge in edges:
        for end in edge:
            stars.setdefault(end, []).append(edge)
    side: dict[int, bool] = {}
    for start, inner in [*starts, *((v, False) for v in stars)]:
        queue = [] if start in side else [start]
        side.setdefault(start, inner)
        for u in queue:
            for edge in stars.get(u, ()):
                if (v := sum(edge) - u) not in side:
                    side[v] = side[u] ^ (edge in crossed)
                    queue.append(v)
    return frozenset(v for v in side if side[v])
