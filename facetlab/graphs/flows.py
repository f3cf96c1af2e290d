"""Maximum flows and minimum cuts, by igraph's compiled push–relabel algorithm.

Capacities are scaled to integers, which igraph's doubles add and subtract without error while
their sum stays below 2^53. So rational capacities give exact answers, by networkx where the scaled
ones are too large. Floats are rounded to about 12 digits of their sum, and no rounding error then
builds up in the flow.
"""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from math import frexp, inf, lcm
from typing import NamedTuple, TypeVar

import networkx as nx

from facetlab.geometry.rows import Number, exact

H = TypeVar("H", bound=Hashable)

#: An exact number, or a solver's. A capacity of `math.inf` is no limit.
Real = Number | float

_EXACT_IN_A_DOUBLE = 2**53


class MinimumCut(NamedTuple):
    """A cut's capacity, and the nodes on the source's side."""

    value: Real
    side: frozenset[int]


class FlowNetwork:
    """Arcs, or undirected edges, with capacities on the nodes ``0 … n − 1``, built for many cuts.

    A negative capacity counts as 0. Answers are exact unless some finite capacity is a float.

    >>> network = FlowNetwork(3, [(0, 1), (1, 2), (0, 2)], [inf, Fraction(1, 2), 1])
    >>> network.minimum_cut(0, 2)
    MinimumCut(value=Fraction(3, 2), side=frozenset({0, 1}))
    >>> network.minimum_cut(0, 2, closed=[2]).value, network.minimum_cut(0, 2, unlimited=[1]).value
    (Fraction(1, 2), inf)
    """

    def __init__(
        self,
        nodes: int,
        arcs: Iterable[tuple[int, int]],
        capacities: Iterable[Real],
        *,
        directed: bool = True,
    ) -> None:
        from igraph import GraphBase

        self._arcs, self._directed = list(arcs), directed
        self._graph = GraphBase(nodes, self._arcs, directed)
        given = list(capacities)
        finite = [c for c in given if 0 < c < inf]
        fractions = [c for c in finite if not isinstance(c, float)]
        self._is_exact = len(fractions) == len(finite)
        room = _EXACT_IN_A_DOUBLE // (2 * len(given) + 2)
        self._scale: Real
        if self._is_exact:
            self._scale = lcm(*[c.denominator for c in fractions])
        else:
            self._scale = 2.0 ** min(room.bit_length() - 2 - frexp(sum(finite))[1], 512)
        scale = self._scale
        scaled = [-1 if c == inf else round(c * scale) if c > 0 else 0 for c in given]
        self._unlimited = 1 + sum([c for c in scaled if c > 0])
        self._capacities = [self._unlimited if c < 0 else c for c in scaled]
        self._is_compiled = self._unlimited <= room

    def _value(self, scaled: int) -> Real:
        if scaled >= self._unlimited:
            return inf
        scale = self._scale
        return scaled / scale if isinstance(scale, float) else exact(Fraction(scaled, scale))

    def _in_networkx(self, capacities: Sequence[int]) -> nx.DiGraph:
        network = nx.empty_graph(self._graph.vcount(), nx.DiGraph)
        for arc, capacity in zip(self._arcs, capacities, strict=True):
            for tail, head in (arc,) if self._directed else (arc, arc[::-1]):
                before = network.get_edge_data(tail, head, {"capacity": 0})["capacity"]
                network.add_edge(tail, head, capacity=before + capacity)
        return network

    def minimum_cut(
        self, source: int, sink: int, *, unlimited: Iterable[int] = (), closed: Iterable[int] = ()
    ) -> MinimumCut:
        """Return the minimum cut nearest to the sink; its value is that of a maximum flow.

        For this call, the arcs at the positions `unlimited` have no limit, and those at the
        positions `closed` have capacity 0. If every cut is infinite, the side means nothing.
        """
        capacities = self._capacities
        changes = dict.fromkeys(unlimited, self._unlimited) | dict.fromkeys(closed, 0)
        if changes:
            capacities = capacities.copy()
            for position, capacity in changes.items():
                capacities[position] = capacity
        if self._is_compiled:
            value, _, side, _ = self._graph.st_mincut(source, sink, capacities)
        else:
            value, (side, _) = nx.minimum_cut(self._in_networkx(capacities), source, sink)
        return MinimumCut(self._value(int(value)), frozenset(side))


class NodeCuts:
    """A graph with weights on its nodes ``0 … n − 1``, built for many lightest separators.

    A node of weight `math.inf` is in no separator, and a negative weight counts as 0.

    >>> NodeCuts([(0, 1), (1, 2), (2, 3)], [1.0, 0.5, 0.25, 0.0]).between(0, 3)
    (0.25, [2])
    """

    def __init__(self, edges: Iterable[tuple[int, int]], weights: Sequence[Real]) -> None:
        # Flow enters node v at v, and leaves it at n + v.
        self._size = size = len(weights)
        arcs = [(v, size + v) for v in range(size)]
        arcs += [arc for u, v in edges for arc in ((size + u, v), (size + v, u))]
        self._network = FlowNetwork(2 * size, arcs, [*weights, *[inf] * (len(arcs) - size)])

    def between(self, source: int, sink: int) -> tuple[Real, list[int]]:
        """Return the weight and the nodes of the lightest separator nearest to the sink.

        It holds neither end, and may hold needless nodes of weight 0. Its weight is infinite if
        there is none.
        """
        size = self._size
        value, side = self._network.minimum_cut(size + source, sink)
        return value, sorted([v for v in side if v < size and size + v not in side])


def minimum_cut(
    arcs: Iterable[tuple[H, H, Number | None]], source: H, sink: H
) -> tuple[Number, set[H]] | None:
    """Return the value and the source's side of a minimum cut, or None if every cut is infinite.

    An arc is (tail, head, capacity), with None for no limit. Nodes may have any names.

    >>> minimum_cut([("s", "v", None), ("v", "t", Fraction(1, 2))], "s", "t")[0]
    Fraction(1, 2)
    """
    numbers, pairs, capacities = {source: 0, sink: 1}, [], []
    for tail, head, capacity in arcs:
        pairs.append(
            (numbers.setdefault(tail, len(numbers)), numbers.setdefault(head, len(numbers)))
        )
        capacities.append(inf if capacity is None else capacity)
    value, side = FlowNetwork(len(numbers), pairs, capacities).minimum_cut(0, 1)
    if isinstance(value, float):
        return None
    return value, {name for name, number in numbers.items() if number in side}
