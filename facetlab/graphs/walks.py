"""Walks with *complemented* edges, as in the odd cycle inequalities of the cut polytope.

A walk P with the complemented edges H has the length ``x(P∖H) + Σ_H (1 − x_e)`` at a point x. At a
cut that counts the edges on which the cut and H differ. So length zero puts the walk's ends on one
shore if |H| is even, and on different shores if it is odd.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from facetlab.geometry.rows import Number
from facetlab.graphs.cuts import edge_of
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.masks import members, subsets


class Walk(NamedTuple):
    """A sequence of nodes, and the complemented ones among its edges."""

    path: tuple[int, ...]
    complemented: tuple[Edge, ...] = ()

    @property
    def edges(self) -> list[Edge]:
        """The edges, in order."""
        return [edge_of(u, v) for u, v in pairwise(self.path)]

    @property
    def is_simple(self) -> bool:
        """Whether no node is repeated."""
        return len(set(self.path)) == len(self.path)

    def signs(self) -> list[tuple[Edge, int]]:
        """Return each edge's coefficient in the length, whose constant is |H|."""
        return [(e, -1 if e in self.complemented else 1) for e in self.edges]

    def length(self, x: Mapping[Edge, Number]) -> Number:
        """Return ``x(P∖H) + Σ_H (1 − x_e)``."""
        return len(self.complemented) + sum(sign * x[e] for e, sign in self.signs())

    def lies_in(self, graph: Container[object]) -> bool:
        """Say whether the edges are a graph's and differ, and H is a set of them."""
        edges, complemented = set(self.edges), set(self.complemented)
        return (
            len(edges) == len(self.path) - 1
            and len(complemented) == len(self.complemented)
            and complemented <= edges
            and all(map(graph.__contains__, edges))
        )

    def is_path_in(self, graph: Container[object]) -> bool:
        """Say whether the walk `lies_in` a graph and repeats no node."""
        return self.is_simple and self.lies_in(graph)


def paths_from(adjacency: Sequence[int], root: int) -> Iterator[tuple[int, ...]]:
    """Yield each path from a node that has an edge, shortest first."""
    paths: list[tuple[int, ...]] = [(root,)]
    for path in paths:
        for node in members(adjacency[path[-1]]):
            if node not in path:
                paths.append((*path, node))
                yield paths[-1]


def walks_along(path: tuple[int, ...], *, odd: bool) -> Iterator[Walk]:
    """Yield the path with each even, or each odd, set of complemented edges."""
    return (Walk(path, chosen) for chosen in subsets(Walk(path).edges) if len(chosen) % 2 == odd)


def cycle_edges(nodes: Sequence[int]) -> list[Edge]:
    """Return the edges of the cycle through some nodes, in order."""
    return Walk((*nodes, nodes[0])).edges
