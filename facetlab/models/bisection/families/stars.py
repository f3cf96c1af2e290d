"""The inequalities (28) to (31) of the cluster weight polytope.

The paper states them for a star. They stay valid for a star inside a larger graph, so each family
takes every node as a centre, with all its neighbours as leaves.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal

from facetlab.core import Budget, ConditionFamily, Facet, Instance, Witness
from facetlab.core.separation import SeparatedFamily, Violations
from facetlab.geometry import Inequality, Number
from facetlab.graphs import Real, members

from ..terms import minorants as stars

Side = Literal["upper", "lower"]


def weight_bound(
    instance: Instance, side: Side, terms: Mapping[tuple[int, int], Number], constant: Number = 0
) -> Inequality:
    """Return ``w ≥ terms·x + constant``, or its mirror image under w ↦ a(V) − w."""
    if side == "upper":
        total = sum(instance["weight"])
        return instance.inequality([("w", 1), *terms.items()], "<=", total - constant)
    return instance.inequality([("w", 1), *((e, -c) for e, c in terms.items())], ">=", constant)


def _star(instance: Instance, centre: int) -> tuple[Sequence[int], int, list[int]]:
    return instance["weight"], centre, members(instance.adjacency[centre])


class StarTriple(SeparatedFamily):
    """``w ≥ Σ_{V_p} a_v x_rv + (a(V) − 2a(V_p) − a_v̄) x_rv̄ − Σ_{V_n} a_v x_rv``, and its mirror.

    The leaves of a star with centre r split into V_p, v̄ and V_n, with
    a(V_p) ≤ a(V)/2 < a(V_p) + a_v̄. Always valid; a facet when the graph is that star and the
    capacity is at least a(V) (Proposition 40). Separation is exact, by sorting.
    """

    shape = {"centre": "node", "positive": "nodes", "critical": "node"}
    symbols = {
        "a_v": "the weight of the node v; a(S) is its sum over S",
        "r": "the centre of a star (`centre`)",
        "V_p": "leaves that weigh at most half of the star (`positive`)",
        r"\bar v": "a leaf that takes them past half (`critical`)",
        "V_n": "the other leaves",
    }
    by_flows = False

    def __init__(self, side: Side) -> None:
        self._side = side
        self.name = f"star-{side}"
        text = "sum_Vp a[v] x[r,v] + (a(V) - 2a(Vp) - a[c]) x[r,c] - sum_Vn a[v] x[r,v]"
        latex = (
            r"\sum_{v \in V_p} a_v x_{rv} + (a(V) - 2a(V_p) - a_{\bar v}) x_{r \bar v}"
            r" - \sum_{v \in V_n} a_v x_{rv}"
        )
        if side == "upper":
            self.formula, self.latex = f"w + {text} <= a(V)", rf"w + {latex} \le a(V)"
            self.source = "(28), Proposition 40"
        else:
            self.formula, self.latex = f"w >= {text}", rf"w \ge {latex}"
            self.source, self.sense = "(29), Proposition 40", ">="

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for centre in instance.nodes:
            for positive, critical in stars.feasible_triples(*_star(instance, centre)):
                yield {"centre": centre, "positive": positive, "critical": critical}

    def meets(self, instance: Instance, witness: Witness) -> bool:
        star = _star(instance, witness["centre"])
        return stars.is_feasible_triple(*star, witness["positive"], witness["critical"])

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        centre = witness["centre"]
        star = _star(instance, centre)
        minorant = stars.triple_minorant(*star, witness["positive"], witness["critical"])
        return weight_bound(instance, self._side, {(centre, v): c for v, c in minorant.items()})

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness] | None:
        if facet.polytope.points.equations:
            return None
        instance, row = facet.instance, facet.inequality.coefficients
        found = []
        for centre in instance.nodes:
            leaves = members(instance.adjacency[centre])
            positive = {v for v in leaves if row[instance.columns[centre, v]] > 0}
            budget.spend(len(leaves))
            found += [{"centre": centre, "positive": positive - {v}, "critical": v} for v in leaves]
        return self.admitted(instance, found)

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """Yield each centre's best triple, as in the proof of Proposition 44."""
        w = sum(instance["weight"]) - point[0] if self._side == "upper" else point[0]
        for centre in instance.nodes:
            a, _, leaves = _star(instance, centre)
            x = {v: point[instance.columns[centre, v]] for v in leaves}
            gamma, order = stars.best_star_minorant(a, centre, x), sorted(x, key=lambda v: -x[v])
            for size in [i for i, v in enumerate(order) if gamma[v] < a[v]][:1]:
                witness = {"centre": centre, "positive": order[:size], "critical": order[size]}
                yield sum(gamma[v] * x[v] for v in x) - w, witness


class HeavyCentre(ConditionFamily):
    """``w ≥ Σ a_v x_rv`` over the leaves of a star whose centre r outweighs them, and its mirror.

    Always valid; a facet when the graph is that star and the capacity is at least a(V)
    (Proposition 41).
    """

    shape = {"centre": "node"}
    symbols = {
        "a_v": "the weight of the node v; a(S) is its sum over S",
        "r": "a centre that outweighs its leaves (`centre`)",
    }

    def __init__(self, side: Side) -> None:
        self._side = side
        self.name = f"heavy-centre-{side}"
        if side == "upper":
            self.formula = "w + sum_v a[v] x[r,v] <= a(V)"
            self.latex = r"w + \sum_{v \ne r} a_v x_{rv} \le a(V)"
            self.source = "(30), Proposition 41"
        else:
            self.formula = "w >= sum_v a[v] x[r,v]"
            self.latex = r"w \ge \sum_{v \ne r} a_v x_{rv}"
            self.source, self.sense = "(31), Proposition 41", ">="

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return stars.has_heavy_centre(*_star(instance, witness["centre"]))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        a, centre, leaves = _star(instance, witness["centre"])
        return weight_bound(instance, self._side, {(centre, v): a[v] for v in leaves})
