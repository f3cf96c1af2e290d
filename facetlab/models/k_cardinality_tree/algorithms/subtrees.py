"""The dynamic program of Theorem 2.4 and Appendix A, with its two faults mended.

Each node keeps the paper's column z₁: for h = 0 … k, the lightest tree with h edges that has the
node as its top. It starts as the node alone, so ``z₁(0) = 0``, which (A.3) and (A.7) lose. Children
are added by MERGE, each once it is complete; the order of Figure A.5 can stop early or never.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import networkx as nx

from facetlab.core import EdgeWeights, Instance, by_edge
from facetlab.errors import InputError
from facetlab.geometry import Number, exact
from facetlab.graphs import Edge, edge_of, greedy_forest

__all__ = ["WeightedTree", "lightest_subtree"]


@dataclass(frozen=True, order=True)
class WeightedTree:
    """A tree's weight and its sorted edges. Lighter trees compare as smaller."""

    weight: Number
    edges: tuple[Edge, ...]

    @classmethod
    def of(cls, edges: Iterable[Edge], weights: Mapping[Edge, Number]) -> Self:
        """Return the tree with these edges."""
        ordered = tuple(sorted(edge_of(*edge) for edge in edges))
        return cls(exact(sum(weights[edge] for edge in ordered)), ordered)


class _Entry(NamedTuple):
    """A single node, or two trees and the edge that joins them. Sharing keeps a merge at O(k²)."""

    weight: Number = 0
    joined: "tuple[_Entry, Edge, _Entry] | None" = None

    def edges(self) -> Iterator[Edge]:
        entries = [self]
        for entry in entries:
            if entry.joined:
                upper, edge, lower = entry.joined
                entries += upper, lower
                yield edge


def _merge(
    father: list[_Entry], child: list[_Entry], edge: Edge, weight: Number, k: int
) -> list[_Entry]:
    """Return the father's column once it may use the child: (A.5)."""
    best = dict(enumerate(father))
    for alpha, upper in enumerate(father):
        for beta, lower in enumerate(child[: k - alpha]):
            h, total = alpha + beta + 1, upper.weight + weight + lower.weight
            if h not in best or total < best[h].weight:
                best[h] = _Entry(total, (upper, edge, lower))
    return [best[h] for h in range(len(best))]


def lightest_in_forest(
    instance: Instance, edges: Iterable[Edge], weights: Mapping[Edge, Number]
) -> WeightedTree | None:
    """Return a lightest k-cardinality tree within some acyclic edges, or None if they have none."""
    forest, k = nx.empty_graph(instance.nodes), instance["k"]
    forest.add_edges_from(edges)
    columns = {v: [_Entry()] for v in forest}
    for father, child in reversed(list(nx.dfs_edges(forest))):
        edge = edge_of(father, child)
        columns[father] = _merge(columns[father], columns[child], edge, weights[edge], k)
    complete = [column[k] for column in columns.values() if len(column) > k]
    if not complete:
        return None
    return WeightedTree.of(min(complete, key=lambda entry: entry.weight).edges(), weights)


def lightest_subtree(instance: Instance, weights: EdgeWeights) -> WeightedTree | None:
    """Return a lightest k-cardinality tree of a tree or forest, in O(k²n) steps; None if none.

    >>> import facetlab
    >>> lightest_subtree(facetlab.instance("k-cardinality-tree", "path:6", k=3), [1, 0, 2, 0, 1])
    WeightedTree(weight=2, edges=((1, 2), (2, 3), (3, 4)))
    """
    if len(greedy_forest(instance.edges)) < len(instance.edges):
        raise InputError("The graph has a cycle; the dynamic program needs a tree or a forest.")
    return lightest_in_forest(instance, instance.edges, by_edge(instance, weights))
