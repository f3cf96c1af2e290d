"""Appendix A as printed: the recurrences, and the order in which Figure A.5 applies them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import permutations
from math import inf

import networkx as nx

from facetlab.claims import Trials, holds
from facetlab.core import Instance
from facetlab.geometry import Number
from facetlab.graphs import Edge

from .settings import PAPER, TREES, optimum, weight_of, weightings

# Entry h is for h edges. The only float is the paper's ∞.
Column = list[Number | float]


def _least(*columns: Column) -> Column:
    return [min(entries) for entries in zip(*columns, strict=True)]


@dataclass(frozen=True)
class Downtree:
    """A root with its columns z₀ (without the root) and z₁ (with it)."""

    root: int
    without: Column
    rooted: Column

    @property
    def best(self) -> Column:
        """The column z: (A.1)."""
        return _least(self.without, self.rooted)


def _convolved(left: Column, right: Column) -> Column:
    return [min(left[a] + right[h - a] for a in range(h + 1)) for h in range(len(left))]


class Recurrences:
    """The three operations on a rooted tree. With `mended`, they set ``z₁(0) = 0``."""

    def __init__(
        self, instance: Instance, weights: Mapping[Edge, Number], root: int, *, mended: bool
    ) -> None:
        self._k, self._weights, self._mended, self._root = instance["k"], weights, mended, root
        self._father = dict(nx.bfs_predecessors(instance.graph, root))
        self._children = {
            v: [c for c in instance.graph[v] if self._father.get(c) == v] for v in instance.nodes
        }

    def _leaf(self, node: int) -> Downtree:
        return Downtree(node, [inf] * (self._k + 1), [0] + [inf] * self._k)

    def _hung(self, child: Downtree) -> Column:
        """Return ``w + z₁(h − 1)``, for the edge from a downtree to its father."""
        weight = weight_of([(self._father[child.root], child.root)], self._weights)
        return [inf, *(weight + value for value in child.rooted[:-1])]

    def _topped(self, child: Downtree, without: Column, rooted: Column) -> Downtree:
        rooted = [0, *rooted[1:]] if self._mended else rooted
        return Downtree(self._father[child.root], without, rooted)

    def _ascend(self, c: Downtree) -> Downtree:
        return self._topped(c, c.best, self._hung(c))

    def _add_father(self, a: Downtree, b: Downtree) -> Downtree:
        both = _convolved(self._hung(a), self._hung(b))
        return self._topped(a, _least(a.best, b.best), _least(self._hung(a), self._hung(b), both))

    def _merge(self, p: Downtree, d: Downtree) -> Downtree:
        rooted = _least(p.rooted, _convolved(p.rooted, self._hung(d)))
        return Downtree(p.root, _least(p.without, d.best), rooted)

    def bottom_up(self) -> Number | float:
        """Return the result when a node is treated only once all of its children are complete."""

        def complete(node: int) -> Downtree:
            parts = [complete(child) for child in self._children[node]]
            if len(parts) < 2:
                return self._ascend(parts[0]) if parts else self._leaf(node)
            whole = self._add_father(parts[0], parts[1])
            for part in parts[2:]:
                whole = self._merge(whole, part)
            return whole

        return complete(self._root).best[self._k]

    def as_in_figure(self) -> Number | float | None:
        """Return the result of Figure A.5, or None if it stops short of the root or never."""
        father, children = self._father, self._children
        pool = [self._leaf(v) for v in children if not children[v]]

        def only_child(c: Downtree) -> bool:
            return c.root in father and len(children[father[c.root]]) == 1

        def siblings(a: Downtree, b: Downtree) -> bool:
            return a.root != b.root and father.get(a.root, -1) == father.get(b.root)

        def repeat(size: int, applies: Callable[..., bool], step: Callable[..., Downtree]) -> None:
            while chosen := next((c for c in permutations(pool, size) if applies(*c)), None):
                pool[:] = [*(d for d in pool if d not in chosen), step(*chosen)]

        while True:
            before = list(pool)
            repeat(1, only_child, self._ascend)
            repeat(2, siblings, self._add_father)
            repeat(2, lambda p, d: father.get(d.root) == p.root, self._merge)
            if len(pool) == 1:
                # The figure outputs z at the root, which has to be reached by now.
                return pool[0].best[self._k] if pool[0].root == self._root else None
            if pool == before:
                return None


def _runs(instance: Instance, *, repaired: bool, figure: bool = False) -> Trials:
    if not nx.is_tree(instance.graph) or instance["k"] >= len(instance.nodes):
        return
    for weights in weightings(instance):
        least = optimum(instance, weights)
        for root in instance.nodes:
            tables = Recurrences(instance, weights, root, mended=repaired)
            found = tables.as_in_figure() if figure else tables.bottom_up()
            yield holds(found == least, root=root, weights=weights, found=found, optimum=least)


recurrences_a_1_a_7 = TREES.erratum(
    "From the leaves' table (Figure A.4), (A.1)-(A.7) give the least weight of a tree.",
    _runs,
    kind="slip",
    given="G is a tree with any root. A column is infinite at a negative h.",
    fails="(A.3) is stated for h >= 0, and is meant for h >= 1, as is (A.7). At h = 0 they "
    "make z1(0) infinite, where its definition gives 0. On a path with three nodes, rooted "
    "at an end, with k = 1, the root's edge is then never chosen. Theorem 2.4 stands.",
    repair="With z1(0) = 0 at every node, (A.1)-(A.7) give the least weight of a tree.",
)


@TREES.erratum(
    "Repeating ASCEND, ADDFATHER and MERGE, each while it applies, ends with the optimum.",
    kind="reading",
    given="G is a tree with any root, and z1(0) = 0 as repaired.",
    fails="On the star with three leaves, rooted at a leaf, ADDFATHER leaves one downtree, so "
    "the loop stops before it reaches the root. It can also run for ever: on the star with "
    "four leaves, rooted at its centre, ADDFATHER pairs the leaves off into two downtrees "
    "with one root, and no operation joins those. The paper calls the figure a sketch, and "
    "this runs it literally; Theorem 2.4 stands.",
    repair="The optimum is found if each node, once its children are complete, gets one ASCEND "
    "or ADDFATHER and then a MERGE for each other child.",
)
def algorithm_a_5(instance: Instance, *, repaired: bool) -> Trials:
    return _runs(instance, repaired=True, figure=not repaired)


remark_after_algorithm_a_5 = PAPER.unchecked(
    "The program takes O(k^2 n) steps.", "An asymptotic bound, which no finite range decides."
)
