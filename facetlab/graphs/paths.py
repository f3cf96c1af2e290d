"""Shortest paths on floating-point lengths, by igraph's compiled Dijkstra. They guide searches."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray


class ShortestPaths:
    """Edges, or arcs, with lengths on the nodes ``0 … n − 1``. A negative length counts as 0.

    >>> paths = ShortestPaths(4, [(0, 1), (1, 2), (0, 2)], [0.5, 0.25, 1.0])
    >>> paths.distances([0]).tolist()
    [[0.0, 0.5, 0.75, inf]]
    """

    def __init__(
        self,
        nodes: int,
        edges: Iterable[tuple[int, int]],
        lengths: Iterable[float],
        *,
        directed: bool = False,
    ) -> None:
        from igraph import GraphBase

        self._nodes = nodes
        self._graph = GraphBase(nodes, list(edges), directed)
        self._lengths = [length if length > 0 else 0.0 for length in map(float, lengths)]

    def distances(self, sources: Iterable[int] | None = None) -> NDArray[np.float64]:
        """Return a row of distances for each source, by default every node; inf is unreachable."""
        chosen = list(range(self._nodes) if sources is None else sources)
        rows = self._graph.distances(chosen, weights=self._lengths, mode="out")
        return np.array(rows, dtype=float).reshape(len(chosen), self._nodes)
