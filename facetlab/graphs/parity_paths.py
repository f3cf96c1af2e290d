"""The shortest even and odd walks at a point, after Barahona and Mahjoub's routine for odd cycles.

Take two copies of each node, 2v and 2v + 1, one for each parity. An edge e joins equal parities at
length x_e, and unequal ones at length 1 − x_e. The lengths are scaled to integers, so that the same
code is exact on a rational point and fast on a solver's.
"""

from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from typing import Literal

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from facetlab.geometry.rows import Number, primitive
from facetlab.graphs.cuts import edge_of
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.paths import ShortestPaths
from facetlab.graphs.walks import Walk

#: What the walks from one root form: single edges, a tree without complemented edges, or anything.
PathKind = Literal["star", "tree", "walks"]

_GRID = 2**30
_EXACT_IN_FLOATS = 2**52


class ParityPaths:
    """The even, or the `odd`, walks of length below 1, at a point in [0, 1]^E."""

    def __init__(
        self,
        nodes: int,
        edges: Sequence[Edge],
        x: Sequence[Number] | NDArray[np.float64],
        *,
        odd: bool = False,
        kind: PathKind = "walks",
    ) -> None:
        self._edges, self._odd, self._kind, size = edges, odd, kind, 2 * nodes
        if isinstance(x, np.ndarray):
            scaled, self.unit = np.rint(x.clip(0, 1) * _GRID).astype(int).tolist(), _GRID
        else:
            *scaled, self.unit = primitive([*x, 1])
        small = (self.unit + 1) * size * size < _EXACT_IN_FLOATS
        self._x, x = scaled, np.array(scaled, dtype=np.int64 if small else object)
        u, v = 2 * np.array(edges, dtype=int).reshape(-1, 2).T
        tails, heads = np.concatenate([u, u + 1, u, u + 1]), np.concatenate([v, v + 1, v + 1, v])
        across = self.unit - x * (kind == "walks")
        lengths = np.concatenate([x, x, across, across])
        short = lengths < self.unit
        # The last term prefers fewer edges among equal lengths, and is less than 1 on any path.
        tails, heads, lengths = tails[short], heads[short], lengths[short] * size + 1
        self._arcs = np.append(tails, heads), np.append(heads, tails), np.tile(lengths, 2)
        far, roots = self.unit * size, range(0, size, 2)
        self._distances = np.full((len(roots), size), far, dtype=x.dtype)
        links = list(zip(tails.tolist(), heads.tolist(), strict=True))
        if kind == "star":
            even = self._arcs[0] % 2 == 0
            self._distances[self._arcs[0][even] // 2, self._arcs[1][even]] = self._arcs[2][even]
            self._distances[range(nodes), roots] = 0
        elif small:
            self._distances[:] = ShortestPaths(size, links, lengths).distances(roots).clip(0, far)
        else:
            graph = nx.empty_graph(size)
            graph.add_weighted_edges_from((*e, w) for e, w in zip(links, lengths, strict=True))
            for row, root in zip(self._distances, roots, strict=True):
                for copy, length in nx.single_source_dijkstra_path_length(graph, root, far).items():
                    row[copy] = length
        #: By root and end, `unit` times 1 − the length of a best walk, or 0 if that is negative.
        self.values = self.unit - self._distances[:, odd::2] // (size or 1)

    def walks(self, root: int, ends: Sequence[int]) -> Iterator[Walk]:
        """Yield a best walk to each of some nodes of positive value. It may repeat a node."""
        (tails, heads, lengths), distance = self._arcs, self._distances[root]
        tight = distance[tails] + lengths == distance[heads]
        if self._kind == "star":
            tight &= tails == 2 * root
        before = dict(zip(heads[tight].tolist(), tails[tight].tolist(), strict=True))
        for end in ends:
            copies = [2 * end + self._odd]
            while copies[-1] != 2 * root:
                copies.append(before[copies[-1]])
            turns = (edge_of(u // 2, v // 2) for u, v in pairwise(copies) if (u ^ v) & 1)
            yield Walk(tuple([copy // 2 for copy in reversed(copies)]), tuple(turns))

    def best_paths(self, root: int, spend: Callable[[], None]) -> dict[int, tuple[int, Walk]]:
        """Return by node the value of a best walk that repeats no node, and that walk."""
        ends = np.flatnonzero(self.values[root]).tolist()
        walks = list(self.walks(root, ends))
        if all(walk.is_simple for walk in walks):
            return {v: (int(self.values[root, v]), w) for v, w in zip(ends, walks, strict=True)}
        # The point violates an odd cycle inequality, and only a search of all paths is exact.
        around: list[dict[int, int]] = [{} for _ in self.values]
        for (u, v), value in zip(self._edges, self._x, strict=True):
            around[u][v] = around[v][u] = value
        best: dict[int, tuple[int, Walk]] = {}
        heap = [(0, 0, Walk((root,)))]
        while heap and len(best) < len(ends):
            length, steps, walk = heappop(heap)
            path, complemented = walk
            if len(complemented) % 2 == self._odd:
                best.setdefault(path[-1], (self.unit - length, walk))
            for node in around[path[-1]].keys() - path:
                spend()
                e, value = edge_of(path[-1], node), around[path[-1]][node]
                for more, turn in ((value, ()), (self.unit - value, (e,))):
                    if length + more < self.unit:
                        longer = Walk((*path, node), complemented + turn)
                        heappush(heap, (length + more, steps + 1, longer))
        return best


def violated_odd_cycles(
    nodes: int, edges: Sequence[Edge], x: Sequence[Number] | NDArray[np.float64]
) -> Iterator[Walk]:
    """Yield cycles with an odd set that have length below 1, a shortest one first."""
    paths, seen = ParityPaths(nodes, edges, x, odd=True), set()
    values = paths.values.diagonal()
    for root in np.argsort(-values, kind="stable")[: np.count_nonzero(values)].tolist():
        (closed, complemented), place = next(paths.walks(root, [root])), {}
        # A shortest path meets each copy once, so the first loop that it closes is odd.
        for position, node in enumerate(closed):
            if node in place:
                break
            place[node] = position
        cycle = closed[place[node] : position + 1]
        used = frozenset(Walk(cycle).edges)
        if (key := (used, used.intersection(complemented))) not in seen:
            seen.add(key)
            yield Walk(cycle, tuple(key[1]))
