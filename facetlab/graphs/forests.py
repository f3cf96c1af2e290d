"""Rooted trees and forests, given by their edges: paths, subtrees and sums below an edge."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from operator import add, or_
from typing import TypeVar

from facetlab.graphs.cuts import edge_of
from facetlab.graphs.isomorphism import Edge

T = TypeVar("T")


def breadth_first(edges: Iterable[Edge], roots: Iterable[int]) -> dict[int, int]:
    """Return the parent of each node that is reached from the roots in turn, in the order found.

    A root that no earlier one reaches is its own parent.

    >>> breadth_first([(0, 1), (1, 2), (3, 4), (5, 6)], [2, 0, 4])
    {2: 2, 1: 2, 0: 1, 4: 4, 3: 4}
    """
    around: dict[int, list[int]] = defaultdict(list)
    for u, v in edges:
        around[u].append(v)
        around[v].append(u)
    parents: dict[int, int] = {}
    for root in roots:
        if root not in parents:
            parents[root], reached = root, [root]
            for u in reached:
                for v in around[u]:
                    if v not in parents:
                        parents[v] = u
                        reached.append(v)
    return parents


def is_rooted_tree(root: int, edges: Collection[Edge]) -> bool:
    """Say whether some edges form a tree that holds the root. No edge at all does."""
    return len(breadth_first(edges, [root])) == len(edges) + 1


def tree_paths(root: int, tree: Iterable[Edge]) -> dict[int, tuple[int, ...]]:
    """Return the path from the root to each node that the edges of a tree reach."""
    paths: dict[int, tuple[int, ...]] = {}
    for node, parent in breadth_first(tree, [root]).items():
        paths[node] = (*paths.get(parent, ()), node)
    return paths


def sums_below(
    parents: dict[int, int], value: Callable[[int], T], plus: Callable[[T, T], T] = add
) -> dict[Edge, T]:
    """Return, for each edge of a `breadth_first` forest, the sum over the nodes below it.

    >>> sums_below({0: 0, 1: 0, 2: 1}, [5, 6, 7].__getitem__)
    {(1, 2): 7, (0, 1): 13}
    """
    sums, below = {node: value(node) for node in parents}, {}
    for node, parent in reversed(parents.items()):
        if node != parent:
            below[edge_of(parent, node)] = sums[node]
            sums[parent] = plus(sums[parent], sums[node])
    return below


def nodes_below(root: int, tree: Collection[Edge]) -> dict[Edge, set[int]]:
    """Return, for each edge of a tree, the nodes whose path to the root holds it."""
    below = sums_below(breadth_first(tree, [root]), lambda node: {node}, or_)
    return {e: below[e] for e in tree}
