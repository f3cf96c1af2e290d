"""The tight cuts of a facet as bit masks, and the small rows that define it."""

from collections.abc import Iterator, Sequence
from math import lcm

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from facetlab.core.family import Budget
from facetlab.core.instance import Instance
from facetlab.core.polytope import Facet
from facetlab.geometry import linalg
from facetlab.geometry.points import Point
from facetlab.graphs.cuts import edge_of
from facetlab.graphs.isomorphism import Edge
from facetlab.models.bisection.terms.walks import Walk


def support(facet: Facet) -> dict[Edge, int]:
    """Return the coefficients of a facet's normal form that are not zero."""
    pairs = zip(facet.instance.edges, facet.inequality.coefficients, strict=True)
    return {e: c for e, c in pairs if c}


def tight_flags(facet: Facet) -> NDArray[np.bool_]:
    """Return whether each listed point is on a facet."""
    return facet.cached(tight_flags, lambda: facet.polytope.points.tight(facet.inequality))


def _mask(flags: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


class _Masks:
    """Some cuts. A set of them is a mask, with a bit for each."""

    def __init__(self, instance: Instance, cuts: Sequence[Point]) -> None:
        held = np.array(cuts, bool).reshape(len(cuts), len(instance.edges)).T
        self.steps: dict[int, list[tuple[int, int]]] = {}
        for (u, v), crossed in zip(instance.edges, map(_mask, held), strict=True):
            self.steps.setdefault(u, []).append((v, crossed))
            self.steps.setdefault(v, []).append((u, crossed))
        self.side: dict[int, int] = {}
        self.parts: list[tuple[list[int], int, int]] = []
        for part in nx.connected_components(nx.Graph(instance.edges)):
            far = {min(part): np.zeros(len(cuts), bool)}
            for u, v in nx.bfs_edges(instance.graph, min(part)):
                far[v] = far[u] ^ held[instance.columns[u, v]]
            self.side |= {v: _mask(flags) for v, flags in far.items()}
            weight = [instance["weight"][v] for v in far]
            load = np.array(weight, object) @ np.array([*far.values()], object)
            full = (_mask(side == instance["capacity"]) for side in (sum(weight) - load, load))
            self.parts.append((sorted(part), next(full), next(full)))


class TightCuts:
    """The known cuts on a facet. A set of them is a mask.

    A *literal* (v, odd) stands for a cluster at each cut: that of v, or if `odd` the other one.
    """

    def __init__(self, facet: Facet) -> None:
        self.instance, polytope = facet.instance, facet.polytope
        if polytope.holds_points:
            masks = polytope.cached(_Masks, lambda: _Masks(self.instance, polytope.points.points))
            every = _mask(tight_flags(facet))
        else:
            masks, every = _Masks(self.instance, facet.spanning), (1 << len(facet.spanning)) - 1
        self.every = every
        #: By node, each neighbour and the cuts that hold the edge to it.
        self.steps = {u: [(v, mask & every) for v, mask in arcs] for u, arcs in masks.steps.items()}
        #: By node, the cuts that part it from the first node of its component.
        self.side = {v: mask & every for v, mask in masks.side.items()}
        #: Each component's nodes, and the cuts at which its first node's shore, and the other,
        #: weigh exactly F.
        self.parts = [(nodes, near & every, far & every) for nodes, near, far in masks.parts]
        self._reached: dict[int, tuple[int, int]] = {}

    def apart(self, u: int, v: int, odd: int) -> int:
        """Return the cuts at which v is outside the cluster of the literal (u, odd)."""
        return self.side[u] ^ self.side[v] ^ (self.every if odd else 0)

    def filled(self, part: tuple[list[int], int, int], u: int, odd: int) -> int:
        """Return the cuts at which a literal's cluster has weight F within its component."""
        far = self.apart(part[0][0], u, odd)
        return part[1] & ~far | part[2] & far

    def reached(self, root: int) -> tuple[int, int]:
        """Return node masks that hold the ends of the even, and of the odd, `walks` from a root."""
        if root not in self._reached:
            seen, queue, steps, every = [1 << root, 0], [(root, 0, 0)], self.steps, self.every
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

    def walks(self, root: int, end: int, odd: int, budget: Budget) -> Iterator[Walk]:
        """Yield the even or odd paths between two nodes of length at most 1 at each tight cut.

        With ``root == end`` they are the cycles.
        """
        allowed = self.apart(root, end, odd)
        found: list[tuple[tuple[int, ...], tuple[Edge, ...], int]] = [((root,), (), 0)]
        for path, turns, missed in found:
            budget.spend()
            for v, crossed in self.steps[path[-1]]:
                for off, turn in ((crossed, ()), (self.every ^ crossed, (edge_of(path[-1], v),))):
                    if off & (missed | ~allowed):
                        continue
                    if v == end:
                        if len(turns + turn) % 2 == odd and (v != root or len(path) > 2):
                            yield Walk((*path, v), turns + turn)
                    elif v not in path:
                        found.append(((*path, v), turns + turn, missed | off))


def tight_cuts(facet: Facet) -> TightCuts:
    """Return a facet's tight cuts."""
    return facet.cached(TightCuts, lambda: TightCuts(facet))


def small_rows(
    facet: Facet, entries: Sequence[int], budget: Budget
) -> Iterator[tuple[dict[Edge, int], int]]:
    """Yield α and r of each ``Σ |α_e|·d_e ≥ r`` that may define a facet, with α from `entries`.

    The pattern cuts the edges with α_e < 0. Such a row is fixed by its entries at the pivots of the
    equations and at one more edge, so each choice of those is tried.
    """
    edges, equations = facet.instance.edges, facet.polytope.points.equations
    if not equations and max(facet.inequality.coefficients) > -min(entries):
        return
    own = [-c for c in (*facet.inequality.coefficients, facet.inequality.rhs)]
    rows = [own, [2 * c for c in own]]
    if equations:
        budget.spend(len(entries) ** (len(equations) + 1))
        first, basis = linalg.pivot(own), [own]
        pivots = [first, *(linalg.pivot(row.coefficients) for row in equations)]
        for row in ([*row.coefficients, row.rhs] for row in equations):
            basis.append([own[first] * a - row[first] * b for a, b in zip(row, own, strict=True)])
        scale = lcm(*(row[j] for row, j in zip(basis, pivots, strict=True)))
        scaled = [[scale // r[j] * a for a in r] for r, j in zip(basis, pivots, strict=True)]
        choices = np.array(entries)[
            np.indices([len(entries)] * len(basis)).reshape(len(basis), -1).T
        ]
        sums = linalg.product(choices, linalg.integer_matrix(scaled, len(own)))
        fitting = (abs(sums[:, :-1]) <= 2 * scale).all(axis=1)
        rows = [
            [a // scale for a in row]
            for row in sums[fitting].tolist()
            if all(a % scale == 0 for a in row)
        ]
    for *alpha, rhs in rows:
        if set(alpha).issubset(entries):
            costs = {e: a for e, a in zip(edges, alpha, strict=True) if a}
            yield costs, rhs - sum(a for a in alpha if a < 0)
