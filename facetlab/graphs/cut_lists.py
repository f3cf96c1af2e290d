"""Many cuts of one graph at once. A set of them is a mask, with a bit for each."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from typing import Self

import numpy as np
from numpy.typing import NDArray

from facetlab.geometry.points import Point
from facetlab.graphs.cuts import edge_of, ends
from facetlab.graphs.forests import breadth_first
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.masks import mask_of, members
from facetlab.graphs.walks import Walk


def _mask(flags: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


class CutList:
    """Some cuts, given as 0/1 vectors.

    A *literal* (v, odd) stands for a shore of each cut: that of v, or if `odd` the other one.
    Isolated nodes play no part.
    """

    def __init__(self, edges: Sequence[Edge], cuts: Sequence[Point]) -> None:
        held = dict(zip(edges, np.array(cuts, bool).reshape(len(cuts), len(edges)).T, strict=True))
        self._edges, self.every = edges, (1 << len(cuts)) - 1
        #: By node, each neighbour and the cuts that hold the edge to it.
        self._steps: dict[int, list[tuple[int, int]]] = {}
        for (u, v), crossed in zip(edges, map(_mask, held.values()), strict=True):
            self._steps.setdefault(u, []).append((v, crossed))
            self._steps.setdefault(v, []).append((u, crossed))
        parts: list[dict[int, NDArray[np.bool_]]] = []
        for v, u in breadth_first(edges, sorted(ends(edges))).items():
            if u == v:
                parts.append({v: np.zeros(len(cuts), bool)})
            else:
                parts[-1][v] = parts[-1][u] ^ held[edge_of(u, v)]
        #: By node, the cuts that part it from the first node of its component.
        self.side = {v: _mask(flags) for part in parts for v, flags in part.items()}
        self._parts = [mask_of(part) for part in parts]
        self._reached: dict[int, tuple[int, int]] = {}

    def among(self, chosen: NDArray[np.bool_]) -> Self:
        """Return some of the cuts, each with the bit that it has here."""
        some, every = copy(self), _mask(chosen)
        some.every, some._reached = every, {}
        some._steps = {u: [(v, m & every) for v, m in arcs] for u, arcs in self._steps.items()}
        some.side = {v: mask & every for v, mask in self.side.items()}
        return some

    def apart(self, u: int, v: int, odd: int) -> int:
        """Return the cuts at which v is outside the shore of the literal (u, odd)."""
        return self.side[u] ^ self.side[v] ^ (self.every if odd else 0)

    def _all_halve(self, signs: dict[int, int]) -> bool:
        """Say whether each cut splits 2k + 1 literals, given as `odd` by node, into k and k + 1."""
        counts = [self.every]
        for v, odd in signs.items():
            far = self.side[v] ^ (self.every if odd else 0)
            counts = [a & ~far | b & far for a, b in zip([*counts, 0], [0, *counts], strict=True)]
        return counts[len(signs) // 2] | counts[len(signs) // 2 + 1] == self.every

    def halved(self, least: int, spend: Callable[[], None]) -> Iterator[dict[int, int]]:
        """Yield the sets of at least so many literals that `_all_halve`.

        The first is even. Two alike must have `reached` each other oddly, and two others evenly.
        """
        # The literals so far, and by parity the later nodes that have a walk to each of them.
        stack: list[tuple[dict[int, int], int, int]] = [({}, part, 0) for part in self._parts]
        while stack:
            signs, *later = stack.pop()
            if len(signs) >= least and len(signs) % 2 and self._all_halve(signs):
                yield signs
            for odd, choices in enumerate(later):
                for v in members(choices):
                    spend()
                    above, reached = -2 << v, self.reached(v)
                    plus = later[0] & reached[1 - odd] & above
                    minus = (later[1] if signs else -1) & reached[odd] & above
                    if len(signs) + 1 + (plus | minus).bit_count() >= least:
                        stack.append((signs | {v: odd}, plus, minus))

    def reached(self, root: int) -> tuple[int, int]:
        """Return node masks that hold the ends of the even, and of the odd, `walks` from a root."""
        if root not in self._reached:
            seen, queue, steps, every = [1 << root, 0], [(root, 0, 0)], self._steps, self.every
            for u, odd, missed in queue:
                for v, crossed in steps[u]:
                    if not (missed & crossed or seen[odd] >> v & 1):
                        seen[odd] |= 1 << v
                        queue.append((v, odd, missed | crossed))
                    if not (missed & ~crossed or seen[1 - odd] >> v & 1):
                        seen[1 - odd] |= 1 << v
                        queue.append((v, 1 - odd, missed | every ^ crossed))
            self._reached[root] = seen[0], seen[1]
        return self._reached[root]

    def walks(self, root: int, end: int, odd: int, spend: Callable[[], None]) -> Iterator[Walk]:
        """Yield the even or odd paths between two nodes that have length at most 1 at each cut.

        With ``root == end`` they are the cycles. `spend` is called for each path that is extended.
        """
        allowed = self.apart(root, end, odd)
        found: list[tuple[tuple[int, ...], tuple[Edge, ...], int]] = [((root,), (), 0)]
        for path, turns, missed in found:
            spend()
            for v, crossed in self._steps[path[-1]]:
                for off, turn in ((crossed, ()), (self.every ^ crossed, (edge_of(path[-1], v),))):
                    if off & (missed | ~allowed):
                        continue
                    if v == end:
                        if len(turns + turn) % 2 == odd and (v != root or len(path) > 2):
                            yield Walk((*path, v), turns + turn)
                    elif v not in path:
                        found.append(((*path, v), turns + turn, missed | off))

    def patterns(self, spend: Callable[[], None]) -> Iterator[tuple[list[Edge], list[Edge]]]:
        """Yield J and U of each pattern from which every cut differs on exactly one edge."""
        holding = [(e, self.apart(*e, 0)) for e in self._edges]
        stack: list[tuple[int, int, list[Edge], list[Edge]]] = [(0, 0, [], [])]
        while stack:
            spend()
            column, missed, edges, cut = stack.pop()
            if column < len(holding):
                e, crossed = holding[column]
                if not missed & ~crossed:
                    wider = missed | self.every & ~crossed
                    stack.append((column + 1, wider, [*edges, e], [*cut, e]))
                if not missed & crossed:
                    stack.append((column + 1, missed | crossed, [*edges, e], cut))
                stack.append((column + 1, missed, edges, cut))
            elif missed == self.every:
                yield edges, cut
