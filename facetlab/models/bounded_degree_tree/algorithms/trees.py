"""Section 4.1: the system (4.1)–(4.5) on a tree, the dynamic program, and its dual solution."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import networkx as nx

from facetlab.core import EdgeWeights, Instance, at_most, sparse_by_edge
from facetlab.errors import InputError
from facetlab.geometry import Number, System
from facetlab.graphs import Edge, breadth_first, edge_of

__all__ = ["Tree", "TreeDual", "heaviest_tree", "tree_dual", "tree_system"]


@dataclass(frozen=True)
class Tree:
    """A bounded-degree rooted tree and its weight."""

    value: Number
    edges: tuple[Edge, ...]


@dataclass(frozen=True)
class TreeDual:
    """A solution of (4.9)–(4.11): `alpha` for (4.1) and (4.4), `beta` for (4.2) and (4.3).

    `shift` is the part Δ of `alpha` that Algorithm 1 adds.
    """

    value: Number
    alpha: Mapping[Edge, Number]
    beta: Mapping[int, Number]
    shift: Mapping[Edge, Number]


class Hanging:
    """A tree hung from the root: each node's children, and the edge f_v above it.

    `children` lists the nodes from the root downwards. `room` is the paper's c_v^v.
    """

    def __init__(self, instance: Instance, edges: Iterable[Edge]) -> None:
        self.root: int = instance["root"]
        self.room = [c - (v != self.root) for v, c in enumerate(instance["capacity"])]
        parents = breadth_first(edges, [self.root])
        self.above = {v: edge_of(v, parent) for v, parent in parents.items() if v != parent}
        self.children: dict[int, list[int]] = {v: [] for v in parents}
        for v in self.above:
            self.children[parents[v]].append(v)

    def solve(
        self, weights: Mapping[Edge, Number]
    ) -> tuple[dict[int, Number], dict[int, list[int]]]:
        """Return h(v) for each node, with g(r) at the root, and the children that (4.8) takes."""
        gain: dict[int, Number] = {}
        taken = {}
        for node, children in reversed(self.children.items()):
            useful = sorted((v for v in children if gain[v] > 0), key=lambda v: -gain[v])
            taken[node] = useful[: self.room[node]]
            own = 0 if node == self.root else weights[self.above[node]]
            gain[node] = own + sum(gain[v] for v in taken[node])
        return gain, taken

    def heaviest(self, weights: Mapping[Edge, Number]) -> Tree:
        """Return a heaviest rooted subtree within the capacities."""
        gain, taken = self.solve(weights)
        nodes = [self.root]
        for node in nodes:
            nodes += taken[node]
        return Tree(gain[self.root], tuple(sorted(self.above[v] for v in nodes[1:])))


def hanging(instance: Instance) -> Hanging:
    """Return an instance's graph, which must be a tree, hung from the root."""
    if not nx.is_tree(instance.graph):
        raise InputError("The graph must be a tree: connected, and without a cycle.")
    return Hanging(instance, instance.edges)


def heaviest_tree(instance: Instance, weights: EdgeWeights) -> Tree:
    """Return a heaviest bounded-degree rooted tree, in a graph with at most one cycle.

    This is the dynamic program (4.8): each node keeps its best children. It takes O(n log n) steps
    on a tree. A cycle is opened at each of its edges in turn, which covers all four cases of
    Section 4.2.

    >>> from facetlab import instance
    >>> fork = instance("bounded-degree-tree", "0-1,1-2,1-3", root=0, capacity=2)
    >>> heaviest_tree(fork, [-1, 3, 2])
    Tree(value=2, edges=((0, 1), (1, 2)))
    """
    given, cycles = sparse_by_edge(instance, weights), nx.cycle_basis(instance.graph)
    if len(cycles) > 1:
        raise InputError(f"The graph has {len(cycles)} independent cycles; at most 1 is allowed.")
    gaps = [{cycle[i - 1], v} for cycle in cycles for i, v in enumerate(cycle)] or [set()]
    opened = (Hanging(instance, (e for e in given if set(e) != gap)) for gap in gaps)
    return max((tree.heaviest(given) for tree in opened), key=lambda tree: tree.value)


def tree_system(instance: Instance) -> System:
    """Return (4.1)–(4.5), the totally dual integral description on a tree (Theorem 4.1).

    The rows (4.2) of the leaves are left out: they are multiples of (4.5).

    >>> from facetlab import instance
    >>> len(tree_system(instance("bounded-degree-tree", "path:3", root=0, capacity=2)).inequalities)
    4
    """
    tree, rows = hanging(instance), []
    for node, children in tree.children.items():
        below = [tree.above[v] for v in children]
        if node == tree.root:
            rows += [at_most(instance, 1, (1, [e])) for e in below]
            rows += [at_most(instance, tree.room[node], (1, below))]
        elif below:
            rows += [at_most(instance, 0, (1, [e]), (-1, [tree.above[node]])) for e in below]
            rows += [at_most(instance, 0, (1, below), (-tree.room[node], [tree.above[node]]))]
        else:
            rows += [at_most(instance, 0, (-1, [tree.above[node]]))]
    return System(len(instance.edges), dict.fromkeys(rows))


def tree_dual(instance: Instance, weights: EdgeWeights) -> TreeDual:
    """Return an optimal dual solution on a tree, by (4.12), (4.13) and Algorithm 1.

    It is integral if the weights are. Each path of Algorithm 1 follows first children, so one pass
    from the root adds them all.

    >>> from facetlab import instance
    >>> fork = instance("bounded-degree-tree", "0-1,1-2,1-3", root=0, capacity=2)
    >>> dual = tree_dual(fork, [-1, 3, 2])
    >>> dual.value, dual.alpha, dual.beta
    (2, {(0, 1): 2, (1, 2): 0, (1, 3): 0}, {0: 0, 1: 3, 2: 0, 3: 0})
    """
    tree = hanging(instance)
    gain, taken = tree.solve(sparse_by_edge(instance, weights))
    alpha: dict[Edge, Number] = {}
    beta: dict[int, Number] = {}
    shift: dict[Edge, Number] = dict.fromkeys(instance.edges, 0)
    for node, children in tree.children.items():
        if not tree.room[node]:
            # Assumption 1.1 leaves no such node with children; its price must outbid them all.
            beta[node] = max([0, *(gain[v] for v in children)])
        else:
            beta[node] = gain[taken[node][-1]] if len(taken[node]) == tree.room[node] else 0
        for child in children:
            edge = tree.above[child]
            alpha[edge] = max(gain[child] - beta[node], 0) + shift[edge]
            for first in tree.children[child][:1]:
                shift[tree.above[first]] = shift[edge] + max(beta[node] - gain[child], 0)
    at_root = sum(alpha[tree.above[v]] for v in tree.children[tree.root])
    return TreeDual(tree.room[tree.root] * beta[tree.root] + at_root, alpha, beta, shift)
