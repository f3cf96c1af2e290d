"""The clique inequalities of Corollary 1, and the separator and indegree inequalities."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product

import numpy as np

from facetlab.core import ConditionFamily, Facet, Instance, SeparatedFamily, Violations
from facetlab.core.family import TOLERANCE, Budget, Floats, Member
from facetlab.core.witness import Witness, nodes_by_coefficient
from facetlab.geometry import Inequality, Number
from facetlab.graphs import Real, components, mask_of, members, subsets
from facetlab.graphs.orientations import (
    downhill_order,
    downhill_orientation,
    indegrees,
    is_orientation,
    orientation_with_indegrees,
    orientations,
)
from facetlab.graphs.separators import (
    ViolatedSeparator,
    nonadjacent_pairs,
    separates,
    violated_separators,
)

_NOISE = 1e-9


class Clique(SeparatedFamily):
    """``y(U) ≤ 1``, for a set ``U`` with exactly one node from each component.

    It is valid because a connected set lies in one component, and always a facet (Corollary 1).
    On a connected graph it is the bound ``y_v ≤ 1``. Separation is exact: it takes the greatest
    value in each component.
    """

    name = "clique"
    formula = "y(U) <= 1"
    latex = r"\sum_{v \in U} y_v \le 1"
    symbols = {"U": "one node of each component (`representatives`)"}
    source = "Corollary 1"
    by_flows = False
    shape = {"representatives": "nodes"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        parts = map(members, components(instance.adjacency))
        return ({"representatives": chosen} for chosen in product(*parts))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return instance.inequality(dict.fromkeys(witness["representatives"], 1), "<=", 1)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        chosen = mask_of(witness["representatives"])
        return all((part & chosen).bit_count() == 1 for part in components(instance.adjacency))

    def candidates(self, facet: Facet, budget: Budget) -> list[Witness]:
        found = nodes_by_coefficient(facet.inequality, 1)
        return [{"representatives": found[0]}] if found and facet.inequality.rhs == 1 else []

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        parts = map(members, components(instance.adjacency))
        chosen = [max(part, key=point.__getitem__) for part in parts]
        yield sum(point[v] for v in chosen) - 1, {"representatives": chosen}


class Separator(ConditionFamily):
    """``y_a + y_b − y(C) ≤ 1``, for a set ``C`` that separates the nodes ``a`` and ``b``.

    It is valid because a connected set that has ``a`` and ``b`` meets ``C``. On a connected graph
    it is a facet if and only if no proper subset of ``C`` separates them (Theorem 2).

    Separation is exact, by a maximum flow from the greatest node to each other local maximum.
    """

    name = "separator"
    formula = "y[a] + y[b] - y(C) <= 1"
    latex = r"y_a + y_b - \sum_{v \in C} y_v \le 1"
    symbols = {
        "a, b": "two nodes that are not adjacent (`a`, `b`)",
        "C": "a set of other nodes that meets every path from a to b (`separator`)",
    }
    source = "(1)"
    separation = "exact"
    shape = {"a": "node", "b": "node", "separator": "nodes"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for a, b in nonadjacent_pairs(instance.adjacency):
            for separator in subsets(v for v in instance.nodes if v not in (a, b)):
                if separates(instance.adjacency, a, b, mask_of(separator)):
                    yield {"a": a, "b": b, "separator": separator}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        terms = dict.fromkeys(witness["separator"], -1) | {witness["a"]: 1, witness["b"]: 1}
        return instance.inequality(terms, "<=", 1)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return separates(
            instance.adjacency, witness["a"], witness["b"], mask_of(witness["separator"])
        )

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness]:
        found = nodes_by_coefficient(facet.inequality, 1, -1)
        if not found or len(found[0]) != 2 or facet.inequality.rhs != 1:
            return []
        return [{"a": found[0][0], "b": found[0][1], "separator": found[1]}]

    def most_violated(self, instance: Instance, point: Sequence[Number]) -> Member | None:
        worst = max(self._violated(instance, point, 0), default=None)
        return worst and self._built(instance, self._witness(worst))

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        values = np.where(np.abs(point) < _NOISE, 0.0, point).tolist()
        # Many pairs give the same row, so it takes more of them to find `limit` different ones.
        return map(self._witness, islice(self._violated(instance, values, TOLERANCE), 4 * limit))

    def _violated(
        self, instance: Instance, point: Sequence[Real], margin: float
    ) -> Iterator[ViolatedSeparator]:
        terminals = self._terminals(instance)
        return violated_separators(instance.adjacency, instance.edges, point, terminals, margin)

    def _terminals(self, instance: Instance) -> frozenset[int]:
        return frozenset()

    def _witness(self, found: ViolatedSeparator) -> Witness:
        return {"a": found.a, "b": found.b, "separator": found.separator}


class Indegree(ConditionFamily):
    """``Σ (1 − d_v) y_v ≤ 1``, for the indegrees ``d`` of an orientation.

    It is valid because a connected set ``S`` spans at least ``|S| − 1`` edges (Lemma 11). It is a
    facet if and only if no two directed walks have the same start and the same end (Theorem 5).

    Separation is exact: each edge points at its end of lesser value (Theorem 8).
    """

    name = "indegree"
    formula = "sum (1 - d[v]) y[v] <= 1"
    latex = r"\sum_{v \in V} (1 - d_v)\, y_v \le 1"
    symbols = {"d_v": "the number of arcs into v, once each edge has a direction (`orientation`)"}
    source = "(12)"
    references = ("korte-lovasz-schrader",)
    separation = "exact"
    shape = {"orientation": "arcs"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return ({"orientation": arcs} for arcs in orientations(instance.edges))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        degrees = indegrees(len(instance.nodes), witness["orientation"])
        return Inequality([1 - degree for degree in degrees], 1)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return is_orientation(instance.edges, witness["orientation"])

    def candidates(self, facet: Facet, budget: Budget) -> list[Witness]:
        row = facet.inequality
        if row.rhs != 1:
            return []
        arcs = orientation_with_indegrees(facet.instance.edges, [1 - a for a in row.coefficients])
        return [] if arcs is None else [{"orientation": arcs}]

    def most_violated(self, instance: Instance, point: Sequence[Number]) -> Member | None:
        member = self._built(instance, {"orientation": downhill_orientation(instance.edges, point)})
        return None if member.inequality.holds(point) else member

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        # Ties do not change the violation. This order breaks them so that no needless source
        # arises, which leaves fewer non-zero coefficients.
        order = downhill_order(instance.graph, point.tolist())
        heights = sorted(instance.nodes, key=order[::-1].__getitem__)
        yield {"orientation": downhill_orientation(instance.edges, heights)}
