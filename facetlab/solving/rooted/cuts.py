"""What directed cuts and root separators share: roots, targets, witnesses and nested cuts."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from facetlab.core.family import TOLERANCE, Floats
from facetlab.core.formulation import Formulation, LazyRows, SparseRow
from facetlab.core.witness import Witness
from facetlab.errors import InputError
from facetlab.graphs.flows import FlowNetwork

# Slighter violations only draw out the rounds of cuts. At an integer point one is far larger.
_VIOLATION = 1e-4
_NESTED = 3


class Support(NamedTuple):
    """A point as a network, in which group i has the sink ``source + 1 + i``."""

    network: FlowNetwork
    source: int
    #: The network's first arcs, which have a capacity; and the root of each that has one.
    limited: Sequence[tuple[int, int]]
    roots: Mapping[int, int]
    #: Where flow enters each node of the graph that the network has.
    entries: Mapping[int, int]


class RootedCuts(LazyRows):
    """Adds root variables to a formulation, and is the lazy rows that join each node to the root.

    The root is the first chosen node of `roots`. `nodes` are the columns of the graph's nodes.
    Each of the `groups` must hold a chosen node. Fractional points are cut for the groups and the
    `targets`, by default every node. A witness is a ``set`` of node numbers, with a ``node`` in it
    or the position of a ``group``.
    """

    def __init__(
        self,
        formulation: Formulation,
        nodes: Sequence[int],
        roots: Iterable[int],
        groups: Sequence[Collection[int]],
        targets: Sequence[int] | None,
    ) -> None:
        self._nodes, self._groups = list(nodes), groups
        self._targets = range(len(nodes)) if targets is None else targets
        #: The column of each root's variable.
        self.roots = {v: formulation.add_variable(("root", v), integer=True) for v in roots}
        self._rank = {v: rank for rank, v in enumerate(self.roots)}
        formulation.rows.append(SparseRow.of([(j, 1) for j in self.roots.values()], "<=", 1))
        formulation.add_lazy(self)

    def _support(self, point: Floats) -> Support:
        raise NotImplementedError

    def _ways_in(
        self, inside: set[int], held: Collection[int], may_be_root: Callable[[int], bool]
    ) -> list[tuple[int, int]]:
        """Return terms whose sum is never negative, and at least 1 if `held` has a chosen node."""
        raise NotImplementedError

    def row(self, witness: Witness) -> SparseRow:
        inside, node, group = set(witness["set"]), witness.get("node"), witness.get("group")
        held = [witness.get("node", -1)] if group is None else self._groups[group]
        is_numbered = all(type(v) is int and 0 <= v < len(self._nodes) for v in (*inside, *held))
        if not is_numbered or (node not in inside if group is None else node is not None):
            raise InputError(f"{witness!r} is no witness of a {self.name}.")
        last = inf if node is None else self._rank.get(node, inf)
        terms = self._ways_in(inside, held, lambda v: v in self._rank and self._rank[v] <= last)
        if node is None:
            return SparseRow.of(terms, ">=", 1)
        return SparseRow.of([*terms, (self._nodes[node], -1)], ">=", 0)

    def _cut_sets(
        self, support: Support, sink: int, need: float, last: float
    ) -> Iterator[list[int]]:
        """Yield the sink's side of a violated cut, and then of those that lie behind it."""
        closed = [i for i, root in support.roots.items() if self._rank[root] > last]
        full: list[int] = []
        for _ in range(_NESTED):
            value, side = support.network.minimum_cut(
                support.source, sink, unlimited=full, closed=closed
            )
            if value > need - _VIOLATION:
                return
            yield [v for v, entry in support.entries.items() if entry not in side]
            crossing = [
                i for i, (u, v) in enumerate(support.limited) if u in side and v not in side
            ]
            if not crossing:
                return
            full += crossing

    def witnesses(self, point: Floats, limit: int) -> Iterator[Witness]:
        """Yield violated rows, by a few maximum flows in the support for each target."""
        support, count, covered = self._support(point), 0, set[int]()
        for number in range(len(self._groups)):
            for inside in self._cut_sets(support, support.source + 1 + number, 1.0, inf):
                count += 1
                yield {"set": inside, "group": number}
        demand = point[self._nodes]
        is_whole = bool((np.abs(demand - np.rint(demand)) <= TOLERANCE).all())
        needs = demand.round(9).tolist()
        for targets in (self._targets, support.entries if is_whole else ()):
            wanted = (v for v in targets if needs[v] > _VIOLATION and v in support.entries)
            for node in sorted(wanted, key=lambda v: (-needs[v], self._rank.get(v, inf))):
                if node in covered or count >= limit:
                    continue
                sink, last = support.entries[node], self._rank.get(node, inf)
                for depth, inside in enumerate(self._cut_sets(support, sink, needs[node], last)):
                    count += 1
                    covered.update(() if depth else inside)
                    yield {"set": inside, "node": node}
            if count:
                return
