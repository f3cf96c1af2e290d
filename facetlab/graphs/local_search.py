"""Better bisections by moving nodes, for gains of either sign on the cut."""

import random
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from facetlab.graphs.forests import breadth_first
from facetlab.graphs.isomorphism import Edge

_PASSES, _STARTS = 6, 6


class LocalSearch:
    """Fiduccia and Mattheyses's passes: each node moves once, and the best state is kept.

    Both shores weigh at most the capacity. Each cut edge has its gain, and so has each unit of
    the cluster's weight.
    """

    def __init__(
        self,
        edges: Sequence[Edge],
        weight: Sequence[int],
        capacity: int,
        gains: NDArray[np.float64],
        gain_by_weight: float = 0.0,
    ) -> None:
        self._weight, total = np.array(weight, dtype=float), sum(weight)
        self._half, self._slack = total / 2, min(capacity, total) - total / 2
        self._edges, self._own = edges, gain_by_weight * self._weight
        ends: list[list[int]] = [[] for _ in weight]
        links: list[list[int]] = [[] for _ in weight]
        for j, edge in enumerate(edges):
            for u, v in (edge, edge[::-1]):
                ends[u].append(v)
                links[u].append(j)
        self._stars = [(np.array(e, dtype=int), gains[j]) for e, j in zip(ends, links, strict=True)]

    def optima(self, guide: NDArray[np.float64] | None) -> Iterator[NDArray[np.bool_]]:
        """Yield local optima, from clusters that follow a guide by node or grow around a node."""
        nodes = range(len(self._weight))
        if guide is None:
            starts = random.Random(0).sample(nodes, min(_STARTS, 1 + len(nodes) // 10))
            near = (breadth_first(self._edges, [start]) for start in starts)
            orders = [[*first, *(v for v in nodes if v not in first)] for first in near]
        else:
            orders = [np.argsort(-guide).tolist()]
        for order in orders:
            inside = np.zeros(len(order), dtype=bool)
            inside[order] = np.cumsum(self._weight[order]) <= self._half
            if (cluster := self.improved(inside)) is not None:
                yield cluster

    def improved(self, inside: NDArray[np.bool_]) -> NDArray[np.bool_] | None:
        """Return a better cluster, or None if no bisection was met."""
        # A node's sign is +1 outside the cluster: the direction in which its move shifts the load.
        sign, best = np.where(inside, -1.0, 1.0), None
        for _ in range(_PASSES):
            if (found := self._pass(sign.copy(), must_gain=best is not None)) is None:
                break
            best = sign = found
        return None if best is None else best < 0

    def _pass(self, sign: NDArray[np.float64], *, must_gain: bool) -> NDArray[np.float64] | None:
        weight, slack = self._weight, self._slack
        change = sign * (self._own + [gains @ sign[ends] for ends, gains in self._stars])
        excess, value = weight[sign < 0].sum() - self._half, 0.0
        top, best = (1e-9, None) if must_gain else (-np.inf, None)
        while True:
            if abs(excess) <= slack and value > top:
                top, best = value, sign.copy()
            # From a bisection any node may move; from elsewhere, only towards one.
            open_ = change if abs(excess) <= slack else np.where(sign * excess < 0, change, -np.inf)
            if open_[v := int(open_.argmax())] == -np.inf:
                return best
            value, excess = value + change[v], excess + sign[v] * weight[v]
            ends, gains = self._stars[v]
            change[ends] -= 2 * sign[v] * sign[ends] * gains
            sign[v], change[v] = -sign[v], -np.inf
