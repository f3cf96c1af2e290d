"""Reductions of a graph that keep the greatest weight of a connected node set.

They are the basic tests of El-Kebir and Klau (2014) and of Rehfeldt, Koch and Maher (2019), in
exact arithmetic. A node of the reduced graph stands for a connected set of the original's.
"""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

# How many nodes the search for a detour may settle.
_DETOUR = 60


class ShrinkingGraph:
    """A node-weighted graph, from which `shrink` removes what no optimum needs.

    >>> path = ShrinkingGraph([(0, 1), (1, 2), (2, 3)], [2, -1, 2, -5]).shrink()
    >>> [(path.weight[v], sorted(path.members[v])) for v in path.around]
    [(3, [0, 1, 2])]
    """

    def __init__(self, edges: Iterable[tuple[int, int]], weights: Sequence[int]) -> None:
        self.weight = dict(enumerate(weights))
        self.members = {v: [v] for v in self.weight}
        self.around: dict[int, set[int]] = {v: set() for v in self.weight}
        for u, v in edges:
            self.around[u].add(v)
            self.around[v].add(u)
        #: The best set that a reduction has ruled out, and its weight.
        self._aside: tuple[int, list[int]] = 0, []
        self._waiting = dict.fromkeys(self.around)

    def shrink(self) -> "ShrinkingGraph":
        """Apply the tests until none succeeds, the cheap ones first."""
        while True:
            while self._waiting:
                v, _ = self._waiting.popitem()
                if v in self.around:
                    self._test_degree(v)
            for test in (self._test_edges, self._test_dominance, self._test_detours):
                for v in list(self.around):
                    if v in self.around:
                        test(v)
                if self._waiting:
                    break
            else:
                break
        weight, members = self._aside
        if weight > max([0, *self.weight.values()]):
            self.weight[-1], self.members[-1], self.around[-1] = weight, members, set()
        return self

    def _remove(self, v: int) -> None:
        for u in self.around.pop(v):
            self.around[u].remove(v)
            self._waiting[u] = None
        del self.weight[v], self.members[v]

    def _merge(self, u: int, v: int) -> None:
        if len(self.around[u]) + len(self.members[u]) < len(self.around[v]) + len(self.members[v]):
            u, v = v, u
        self.weight[u] += self.weight[v]
        self.members[u] += self.members[v]
        for w in self.around[v] - {u}:
            self.around[w].add(u)
            self.around[u].add(w)
        self._remove(v)

    def _test_degree(self, v: int) -> None:
        weight, around = self.weight, self.around[v]
        if weight[v] <= 0 and len(around) < 2:
            self._remove(v)
        elif len(around) < 2:
            # With any other node it has its neighbour, and with its neighbour it is worth taking.
            if weight[v] > self._aside[0]:
                self._aside = weight[v], list(self.members[v])
            if around:
                self._merge(next(iter(around)), v)
            else:
                self._remove(v)
        elif weight[v] >= 0 and (alike := [u for u in around if weight[u] >= 0]):
            self._merge(v, alike[0])
        elif weight[v] <= 0 and len(around) == 2:
            # A path through nodes that only cost is taken whole or not at all.
            chain = [u for u in around if weight[u] <= 0 and len(self.around[u]) == 2]
            if chain:
                self._merge(v, chain[0])

    def _test_edges(self, v: int) -> None:
        """Remove the edges among the neighbours of a node that costs nothing: it joins them."""
        if self.weight[v] >= 0:
            for u in self.around[v]:
                for w in self.around[u] & self.around[v]:
                    self.around[u].remove(w)
                    self.around[w].remove(u)
                    self._waiting[u] = self._waiting[w] = None

    def _test_dominance(self, v: int) -> None:
        """Remove a costly node if another, which costs no more, joins all that it joins."""
        weight, around = self.weight, self.around
        if weight[v] > 0 or not around[v]:
            return
        least = min(around[v], key=lambda u: len(around[u]))
        for u in (least, *around[least]):
            may_serve = u != v and weight[u] >= weight[v] and len(around[u]) + 1 >= len(around[v])
            if may_serve and all(w == u or w in around[u] for w in around[v]):
                self._remove(v)
                return

    def _test_detours(self, v: int) -> None:
        """Remove a costly node whose neighbours can all be joined without it, for no more."""
        weight, around = self.weight, self.around
        if weight[v] >= 0 or not around[v]:
            return
        # A tree grows from one neighbour by shortest paths to the others. They cost nothing as
        # ends of a path, but one that a set lacks has to be paid for when a path goes through it.
        missing = set(around[v])
        start = max(missing, key=weight.__getitem__)
        missing.remove(start)
        left = -weight[v] - (max(0, -weight[start]) if len(missing) > 1 else 0)
        waiting, seen, spent = [(0, start)], {v, start}, 0
        for _ in range(_DETOUR):
            if not waiting or spent + waiting[0][0] > left:
                return
            cost, node = heappop(waiting)
            if not missing.isdisjoint(around[node]):
                missing -= around[node]
                if not missing:
                    self._remove(v)
                    return
                spent += cost
            for u in around[node] - seen:
                if (far := cost + max(0, -weight[u])) <= left:
                    seen.add(u)
                    heappush(waiting, (far, u))
