"""Our families: indegree inequalities with rooted regions in the place of arcs.

A *region* is a node set ``W`` with a root ``r ∈ W``. Let ``U`` be the union of some regions. Two
nodes of ``U`` are *linked* if an edge joins them, or a path with no inner node in ``U``. The
regions are a *k-fold cover* if every two linked nodes lie together in at least ``k`` of them. With
``d_v`` for the number of regions that contain ``v`` and have another root, the inequality is

    Σ_{v ∈ U} (k − d_v) y_v ≤ k.

**It is valid.** Let ``S`` be connected, with ``s ≥ 1`` nodes in ``U``. Order these so that each but
the first is linked to an earlier one; it then lies in at least ``k`` regions that an earlier one
lies in. So ``Σ_W (|S ∩ W| − 1) ≥ k (s − 1)``, over the regions that ``S`` meets. Each such region
has at most one root, so the left side is at most ``Σ_{v ∈ S ∩ U} d_v``. Hence
``Σ_{v ∈ S ∩ U} (k − d_v) ≤ ks − k (s − 1) = k``. If ``s = 0``, the sum is 0.

The families take the covers in *reduced* form: a root lies in exactly ``k`` regions, any other
node of ``U`` in more, and the regions of one root are nested. The roots are then the nodes with
positive coefficients, and ``U`` is the support.

Nearly every facet that is a rooted cover is also a single-class inequality of Moura, Yaman and
Leus. What is ours is the rest, and the covers of higher fold.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import nlargest
from itertools import islice, product
from math import gcd

from facetlab.core import ConditionFamily, Facet, Instance, Witness
from facetlab.core.family import Budget, Floats, Member, SearchCut
from facetlab.geometry import Inequality, Number
from facetlab.graphs import downhill_order, mask_of, members, promising_covers
from facetlab.graphs.covers import Region, covers_with, is_reduced_cover, links

# The generator tries 3^n choices of roots, and may search long between two members.
_MOST_LISTED_NODES = 9


class _Cover(ConditionFamily):
    """The reduced covers of one `fold`, as the module defines them."""

    fold: int
    shape = {"regions": ({"root": "node", "nodes": "nodes"},)}

    def _coefficients(self, instance: Instance, witness: Witness) -> list[int]:
        row = [0] * len(instance.nodes)
        for node in {node for region in witness["regions"] for node in region["nodes"]}:
            row[node] = self.fold
        for region in witness["regions"]:
            for node in region["nodes"]:
                row[node] -= node != region["root"]
        return row

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return Inequality(self._coefficients(instance, witness), self.fold)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        masks = [(region["root"], mask_of(region["nodes"])) for region in witness["regions"]]
        coprime = gcd(self.fold, *self._coefficients(instance, witness)) == 1
        return bool(masks) and coprime and is_reduced_cover(instance.adjacency, masks, self.fold)

    def witnesses_with(
        self, instance: Instance, coefficients: Iterable[int], *, budget: Budget | None = None
    ) -> Iterator[Witness]:
        """Yield the witnesses of the members that have these coefficients."""
        row = list(coefficients)
        if not 0 < max(row) <= self.fold or gcd(self.fold, *row) != 1:
            return iter(())
        linked = links(instance.adjacency, mask_of(v for v in instance.nodes if row[v]))
        return map(_witness, covers_with(row, linked, self.fold, budget.spend if budget else None))

    def rows(self, instance: Instance) -> Iterator[tuple[int, ...]]:
        """Yield coefficient vectors, among them those of all the members."""
        for shares in product(range(self.fold + 1), repeat=len(instance.nodes)):
            # Roots that are adjacent are linked whatever else is covered.
            adjacent = {v: instance.adjacency[v] for v in instance.nodes if shares[v]}
            if next(covers_with(shares, adjacent, self.fold), None):
                others = range(0, self.fold - sum(shares) - 1, -1)
                yield from product(*([share] if share else others for share in shares))

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return (w for row in self.rows(instance) for w in self.witnesses_with(instance, row))

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness]:
        if facet.inequality.rhs != self.fold:
            return ()
        return self.witnesses_with(facet.instance, facet.inequality.coefficients, budget=budget)


def _witness(regions: Iterable[Region]) -> Witness:
    return {"regions": [{"root": root, "nodes": members(mask)} for root, mask in regions]}


class RootedCover(_Cover):
    """``Σ_{v ∈ U} (1 − d_v) y_v ≤ 1``, where every two linked nodes share a region.

    The module has the definitions and the proof of validity. An orientation is the cover whose
    regions are the arcs, rooted at their tails. Reducing a 1-fold cover only strengthens its
    inequality: merge a region into another that contains its root, and uncover any other node that
    lies in just one. So every facet of the paper's families, other than ``y ≥ 0``, is a member.

    A member is a facet if and only if every node lies in a connected set that contains the root of
    each region that it meets, and on which those regions form a hypertree. The conjecture
    ``connected-subgraph/rooted-cover-facets`` has the proof. Separation is a heuristic, the
    watershed of `graphs.watershed`.

    >>> import facetlab
    >>> bull = facetlab.facets("connected-subgraph", [(0, 1), (0, 2), (1, 2), (1, 3), (2, 4)])
    >>> [region["nodes"] for region in bull.orbits[-1].added_families[1].witness["regions"]]
    [[0, 1, 2], [1, 3], [2, 4]]
    """

    name = "rooted-cover"
    formula = "sum over U of (1 - d[v]) y[v] <= 1"
    latex = r"\sum_{v \in U} (1 - d_v)\, y_v \le 1"
    symbols = {
        "U": "the nodes that lie in some region (`regions`)",
        "d_v": "the number of regions that hold v and have another root",
    }
    source = "Ours, where it goes beyond the single-class inequalities"
    references = ("moura-yaman-leus", "rehfeldt-franz-koch", "luethen")
    separation = "heuristic"
    fold = 1

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        values = point.tolist()
        found = promising_covers(instance.adjacency, values, downhill_order(instance.graph, values))
        return (_witness(regions) for excess, regions in nlargest(limit, found) if excess > 0)


class DoubleCover(_Cover):
    """``Σ_{v ∈ U} (2 − d_v) y_v ≤ 2``, where every two linked nodes share two regions.

    The module has the definitions and the proof of validity. Some coefficient must be odd, so that
    the right side stays 2. The conjecture ``connected-subgraph/double-cover-facets`` says when a
    member is a facet; none is on fewer than 8 nodes. Separation lists the members, on small graphs.
    """

    name = "double-cover"
    formula = "sum over U of (2 - d[v]) y[v] <= 2"
    latex = r"\sum_{v \in U} (2 - d_v)\, y_v \le 2"
    symbols = RootedCover.symbols
    source = "Ours"
    references = ("moura-yaman-leus", "luethen")
    fold = 2

    def most_violated(self, instance: Instance, point: Sequence[Number]) -> Member | None:
        if len(instance.nodes) > _MOST_LISTED_NODES:
            raise SearchCut(f"Double covers are listed on at most {_MOST_LISTED_NODES} nodes.")
        return super().most_violated(instance, point)

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        rows = islice(self.rows(instance), budget.left)
        for row in rows if len(instance.nodes) <= _MOST_LISTED_NODES else ():
            if point @ row > self.fold:
                yield from islice(self.witnesses_with(instance, row, budget=budget), 1)
