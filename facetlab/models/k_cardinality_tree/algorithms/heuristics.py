"""The upper bounds at the end of Section 3."""

from collections.abc import Iterable, Mapping
from itertools import islice

import networkx as nx

from facetlab.core import EdgeWeights, Instance, by_edge, fits
from facetlab.errors import InputError
from facetlab.geometry import Number
from facetlab.graphs import Edge, greedy_forest, prim

from .subtrees import WeightedTree, lightest_in_forest

__all__ = ["improved_prim_tree", "prim_tree", "refined_tree"]


def grown_from(instance: Instance, weights: Mapping[Edge, Number], root: int) -> list[Edge]:
    """Return the first k edges that Prim's algorithm takes from a root, or as many as there are."""
    return list(islice(prim(instance.graph, weights, root), instance["k"]))


def spanning_extension(
    instance: Instance, weights: Mapping[Edge, Number], edges: Iterable[Edge]
) -> list[Edge]:
    """Return a lightest spanning forest among those that hold some edges."""
    return greedy_forest([*edges, *sorted(instance.edges, key=weights.__getitem__)])


def prim_tree(instance: Instance, weights: EdgeWeights) -> WeightedTree | None:
    """Return the lightest tree that k steps of Prim's algorithm grow from any root; None if none.

    It need not be optimal, even on a path:

    >>> import facetlab
    >>> prim_tree(facetlab.instance("k-cardinality-tree", "path:6", k=3), [1, 0, 2, 0, 1]).weight
    3
    """
    weight = by_edge(instance, weights)
    grown = (grown_from(instance, weight, root) for root in instance.nodes)
    whole = [(sum(map(weight.__getitem__, t)), sorted(t)) for t in grown if len(t) == instance["k"]]
    return WeightedTree.of(min(whole)[1], weight) if whole else None


def refined_tree(instance: Instance, weights: EdgeWeights, edges: Iterable[Edge]) -> WeightedTree:
    """Return a tree no heavier than a given one: the best in its lightest spanning extension.

    >>> import facetlab
    >>> cycle = facetlab.instance("k-cardinality-tree", [(0, 1), (1, 2), (2, 3), (0, 3)], k=2)
    >>> refined_tree(cycle, [5, 1, 2, 9], [(0, 1), (1, 2)])
    WeightedTree(weight=3, edges=((1, 2), (2, 3)))
    """
    weight, given, k = by_edge(instance, weights), list(edges), instance["k"]
    if len(given) != k or not fits("edges", given, instance) or not nx.is_tree(nx.Graph(given)):
        raise InputError(f"The edges {given} are not a subtree of the graph with {k} edges.")
    best = lightest_in_forest(instance, spanning_extension(instance, weight, given), weight)
    assert best is not None
    return best


def improved_prim_tree(instance: Instance, weights: EdgeWeights) -> WeightedTree | None:
    """Return `prim_tree`, refined within a minimum spanning tree; None if there is no tree.

    >>> import facetlab
    >>> path = facetlab.instance("k-cardinality-tree", "path:6", k=3)
    >>> improved_prim_tree(path, [1, 0, 2, 0, 1]).weight
    2
    """
    start = prim_tree(instance, weights)
    return None if start is None else refined_tree(instance, weights, start.edges)
