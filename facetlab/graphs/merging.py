"""The heuristic for partition inequalities in which each class but the root's carries a load.

A partition is violated by the sum of its classes' loads, less the edges between classes. Starting
from single nodes, the two classes are merged whose merger adds most: they save the edges between
them, and keep the best of their loads and of those edges. Merging goes on past a local optimum.
"""

from collections.abc import Iterator, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from facetlab.graphs.flows import Real
from facetlab.graphs.isomorphism import Edge

Nodes = frozenset[int]


class Load(NamedTuple):
    """What a class collects at the point: by an edge, or by the star of a node."""

    value: Real = 0
    edge: Edge | None = None
    centre: int | None = None


def heaviest(*loads: Load) -> Load:
    """Return the first of the loads with the greatest value."""
    return max(loads, key=lambda load: load.value)


class _Classes:
    """The classes, each named after one of its nodes. The root's keeps its name."""

    def __init__(
        self, root: int, nodes: Nodes, x: Mapping[Edge, Real], loads: Mapping[int, Load]
    ) -> None:
        self.root = root
        self.nodes = {v: frozenset([v]) for v in nodes}
        self.load = {v: loads.get(v, Load()) for v in nodes}
        #: For adjacent classes, the sum of the edges between them and the heaviest of these.
        self.between: dict[int, dict[int, tuple[Real, Load]]] = {v: {} for v in nodes}
        for u, v in x:
            if u in nodes and v in nodes:
                self.between[u][v] = self.between[v][u] = x[u, v], Load(x[u, v], (u, v))

    def loss(self, a: int, b: int) -> Real:
        """Return what a merger takes off the violation."""
        (total, edge), first, second = self.between[a][b], self.load[a][0], self.load[b][0]
        if self.root in (a, b):
            return (second if a == self.root else first) - total
        return first + second - max(first, second, edge[0]) - total

    def merge(self, a: int, b: int) -> None:
        """Let the class `a` take in its neighbour `b`."""
        self.nodes[a] |= self.nodes.pop(b)
        self.load[a] = heaviest(self.load[a], self.load.pop(b), self.between[a][b][1])
        for c, (total, edge) in self.between.pop(b).items():
            del self.between[c][b]
            if c != a:
                before, other = self.between[a].get(c, (0, edge))
                self.between[a][c] = self.between[c][a] = before + total, heaviest(edge, other)

    def groups(self) -> Iterator[tuple[Real, list[tuple[Nodes, Load]]]]:
        """Yield each connected group of loaded classes, and its violation without the others."""
        left = {a for a, load in self.load.items() if a != self.root and load.value > 0}
        while left:
            group, done = [left.pop()], set()
            violation: Real = 0
            for a in group:
                done.add(a)
                violation += self.load[a].value
                violation -= sum([pair[0] for b, pair in self.between[a].items() if b not in done])
                group += (new := left.intersection(self.between[a]))
                left -= new
            yield violation, [(self.nodes[a], self.load[a]) for a in group]


def merged_classes(
    root: int, nodes: Nodes, x: Mapping[Edge, Real], loads: Mapping[int, Load]
) -> Iterator[tuple[Real, list[tuple[Nodes, Load]]]]:
    """Yield violations, each with disjoint connected classes of the nodes and their loads.

    `loads` has what single nodes can collect.

    >>> x = {(0, 1): 1, (1, 2): 3}
    >>> [by for by, _ in merged_classes(0, frozenset(range(3)), x, {})]
    [2]
    """
    classes, seen = _Classes(root, nodes, x, loads), set()
    between = classes.between
    waiting = [(classes.loss(a, b), a, b) for a in between for b in between[a] if a < b]
    heapify(waiting)
    look_at = len(between)
    while True:
        loss, a, b = heappop(waiting) if waiting else (0, -1, -1)
        if a >= 0 and (b not in between.get(a, ()) or loss != classes.loss(a, b)):
            continue
        # Looking at every local optimum would take quadratic time.
        if a < 0 or (loss >= 0 and len(between) <= look_at):
            look_at = len(between) * 7 // 8
            for violation, group in classes.groups():
                if violation > 0 and (key := frozenset(group)) not in seen:
                    seen.add(key)
                    yield violation, group
        if a < 0:
            return
        if b == root:
            a, b = b, a
        changed = list(between[b if a == root else a].keys() | between[b].keys())
        classes.merge(a, b)
        for c in changed:
            if c in between[a]:
                heappush(waiting, (classes.loss(a, c), a, c))
