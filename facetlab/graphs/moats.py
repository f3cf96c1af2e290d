"""A lower bound on the cost of a Steiner arborescence, by growing moats (Wong's dual ascent)."""

from collections.abc import Iterable, Sequence

from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.masks import reach


class Moats:
    """Arcs on the nodes ``0 … n − 1`` and a root, built for many costs and terminals.

    A moat is a least set, without the root, of all the nodes that reach some terminal at no cost.
    All moats widen at one rate, each lowering the cost of the arcs that enter it, until none is
    left. Arcs that lead from the root to every terminal enter each moat, so they cost at least the
    sum of the widths. That sum does not depend on how the nodes are numbered.

    >>> moats = Moats(3, [(0, 1), (0, 2), (1, 2)], 0)
    >>> moats.grow(4, [2, 3, 2], [1, 2])
    (0, [0, 2])
    """

    def __init__(self, nodes: int, arcs: Sequence[Edge], root: int) -> None:
        self._nodes, self._arcs, self._root = nodes, arcs, root
        self._entries: dict[int, list[int]] = {}

    def _entering(self, moat: int) -> list[int]:
        if moat not in self._entries:
            arcs = enumerate(self._arcs)
            self._entries[moat] = [j for j, (u, v) in arcs if moat >> v & ~(moat >> u) & 1]
        return self._entries[moat]

    def grow(
        self, most: int, costs: Iterable[int], terminals: Iterable[int]
    ) -> tuple[int, list[int]]:
        """Return `most` less the widths, rounded down, and the arcs with no more cost left.

        Only those can be in a solution that costs at most `most`. If the widths exceed it, the
        answer is ``(-1, [])``. No cost may be negative.
        """
        arcs, root, scale = self._arcs, 1 << self._root, 1
        left, sets, tails = list(costs), {1 << v for v in terminals}, [0] * self._nodes
        free: Iterable[int] = range(len(left))
        while most >= 0:
            heads = 0
            for j in free:
                if not left[j]:
                    tail, head = arcs[j]
                    tails[head] |= 1 << tail
                    heads |= 1 << head
            # Arcs only get cheaper, so each terminal's set grows until it holds the root.
            grown = [s | reach(tails, s & heads, heads | ~s) if s & heads else s for s in sets]
            if not (sets := {s for s in grown if not s & root}):
                return most // scale, [j for j, cost in enumerate(left) if cost <= most]
            moats: list[int] = []
            counts: dict[int, int] = {}
            # A mask is greater than those of its subsets.
            for s in sorted(sets):
                for moat in moats:
                    if moat & s == moat:
                        break
                else:
                    moats.append(s)
                    for j in self._entering(s):
                        counts[j] = counts[j] + 1 if j in counts else 1
            if not counts:
                break
            width, times = 1, 0
            for j, n in counts.items():
                if left[j] * times < width * n:
                    width, times = left[j], n
            if width % times:
                left, most, scale = [times * cost for cost in left], times * most, times * scale
            else:
                width //= times
            for j, n in counts.items():
                left[j] -= n * width
            most, free = most - width * len(moats), counts
        return -1, []
