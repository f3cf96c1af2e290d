"""The spanning patterns that are nearest to a solver's point, and heavy subgraphs along them."""

from collections.abc import Collection, Iterator, Sequence
from heapq import heappop, heappush, nsmallest

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from facetlab.graphs import cuts
from facetlab.graphs.edge_sets import greedy_forest
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.walks import cycle_edges


class NearPattern:
    """The pattern on a spanning forest that differs least from a point, if `uncut` with U = ∅.

    A subgraph is *heavy* if one of its shores weighs more than the capacity.

    >>> near = NearPattern([(0, 1), (0, 2), (1, 2)], [1] * 3, 1, np.array([0.4, 0.9, 0.2]), False)
    >>> near.forest, near.cut, near.tails([(0, 2)])
    ([(0, 2), (1, 2)], [(0, 2)], [(1, 2)])
    """

    def __init__(
        self,
        edges: Sequence[Edge],
        weight: Sequence[int],
        capacity: int,
        x: NDArray[np.float64],
        uncut: bool,
    ) -> None:
        self._x = dict(zip(edges, x.tolist(), strict=True))
        self._weight, self._capacity = weight, capacity
        crossed = set() if uncut else {e for e in edges if self._x[e] > 0.5}
        #: J, with the least difference first, and U.
        self.forest = greedy_forest(sorted(edges, key=lambda e: abs(self._x[e] - (e in crossed))))
        self.cut = [e for e in self.forest if e in crossed]
        self._far = cuts.two_sides(self.forest, crossed, ())

    def tails(self, start: Collection[Edge]) -> list[Edge]:
        """Return the first edges of the forest that grow some others until they are heavy.

        If the tree ends before that, all of it is returned.
        """
        around: list[list[tuple[int, int]]] = [[] for _ in self._weight]
        for rank, (u, v) in enumerate(self.forest):
            around[u].append((rank, v))
            around[v].append((rank, u))
        heap, seen, loads, tree = sorted((-1, v) for v in cuts.ends(start)), set(), [0, 0], []
        while heap and max(loads) <= self._capacity:
            rank, node = heappop(heap)
            if node not in seen:
                seen.add(node)
                loads[node in self._far] += self._weight[node]
                tree += [self.forest[rank]] if rank >= 0 else []
                for entry in around[node]:
                    heappush(heap, entry)
        return tree

    def cycles(self, limit: int) -> Iterator[tuple[list[Edge], list[Edge], list[Edge]]]:
        """Yield the cycles that the nearest further edges close, each with its `tails` and U."""
        graph, crossed = nx.Graph(self.forest), set(cuts.cut(self._x, self._far))
        others = (e for e in self._x if not graph.has_edge(*e))
        for u, v in nsmallest(limit, others, lambda e: abs(self._x[e] - (e in crossed))):
            tails = self.tails(cycle := cycle_edges(nx.shortest_path(graph, u, v)))
            yield cycle, tails, [e for e in (*cycle, *tails) if e in crossed]
