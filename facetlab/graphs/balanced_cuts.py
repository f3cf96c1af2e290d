"""The cuts of a node-weighted graph whose two shores each weigh at most a capacity."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress
from typing import NamedTuple

from facetlab.geometry.knapsack import check_sums, completable, subset_sums
from facetlab.geometry.points import Point
from facetlab.graphs.cuts import ends
from facetlab.graphs.forests import breadth_first
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.patterns import shores


class BalancedCuts(NamedTuple):
    """A graph with its weights and the capacity. A cut is a 0/1 vector on the edges.

    >>> sorted(BalancedCuts([(0, 1)], [1, 2, 1], 2).with_loads())
    [(2, 1)]
    """

    edges: Sequence[Edge]
    weight: Sequence[int]
    capacity: int

    def loads(self, cut: Sequence[int]) -> set[int]:
        """Return what a shore of a balanced cut can weigh; nothing for any other vector."""
        pairs = shores(self.weight, self.edges, list(compress(self.edges, cut)))
        if pairs is None or any(value not in (0, 1) for value in cut):
            return set()
        least, total = sum(map(min, pairs)), sum(self.weight)
        sums = (least + more for more in subset_sums(abs(a - b) for a, b in pairs))
        return {load for load in sums if total - self.capacity <= load <= self.capacity}

    def with_loads(self) -> Iterator[Point]:
        """Yield each of a cut's `loads`, followed by the cut."""
        least, isolated = sum(self.weight) - self.capacity, subset_sums(self._isolated())
        for cut, loads in self.listed():
            sums = sorted({load + more for load in loads for more in isolated})
            yield from ((load, *cut) for load in sums if least <= load <= self.capacity)

    def _isolated(self) -> list[int]:
        linked = ends(self.edges)
        return [weight for v, weight in enumerate(self.weight) if v not in linked]

    def listed(self) -> Iterator[tuple[Point, set[int]]]:
        """Yield each balanced cut once, with what its shores weigh without isolated nodes.

        Nodes are placed one at a time, and a subset-sum table ends every branch that cannot be
        completed. A cut does not tell the two shores of a component apart, so the first node of
        each is placed in S, and the nodes before it count both ways round.
        """
        total, capacity = sum(self.weight), self.capacity
        if total > 2 * capacity:
            return
        parents = breadth_first(self.edges, sorted(ends(self.edges)))
        first: dict[int, int] = {}
        for v, parent in parents.items():
            first[v] = first.get(parent, v)
        order = sorted(first, key=lambda v: (first[v], v))
        weights = [self.weight[node] for node in order]
        placed = [0, *accumulate(weights)]
        reachable = completable(weights + self._isolated(), total - capacity, capacity)
        stack = [(0, 0, {0})]
        while stack:
            depth, shore, sums = stack.pop()
            sums = {s for s in sums if bisect_right(reachable[depth], s) % 2}
            if not sums:
                continue
            if depth == len(order) or first[order[depth]] == order[depth]:
                sums |= {placed[depth] - s for s in sums}
                check_sums(len(sums))
            else:
                stack.append((depth + 1, shore, sums))
            if depth == len(order):
                yield tuple([(shore >> u ^ shore >> v) & 1 for u, v in self.edges]), sums
            else:
                heavier = {s + weights[depth] for s in sums}
                stack.append((depth + 1, shore | 1 << order[depth], heavier))
