"""The cluster weight polytope of a star whose capacity binds (Remark 48).

Write U for the capacity, or a(V) if that is less, and L = a(V) − U. Each cluster weighs between L
and U. On a star that reaches every node, the cluster without the centre weighs
``k = Σ a_v x_rv``, and w is k or a(V) − k. With unit weights, the families here complete (27) and
(28) to (31) to a description of the polytope.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from heapq import nlargest

from facetlab.core import Budget, ConditionFamily, Facet, Family, Floats, Instance, Witness
from facetlab.geometry import Inequality, Number
from facetlab.graphs import members, subsets

from ..families.stars import weight_bound

_SIDES = ("lower", "upper")


def weight_range(instance: Instance) -> tuple[int, int]:
    """Return L and U, the least and the most that a cluster may weigh."""
    total = sum(instance["weight"])
    most = min(instance["capacity"], total)
    return total - most, most


def _centres(instance: Instance) -> list[int]:
    return [
        v for v in instance.nodes if instance.adjacency[v].bit_count() == len(instance.nodes) - 1
    ]


class WeightRange(Family):
    """``L ≤ w ≤ U``, valid by definition.

    Conjectured, for unit weights on a star, to be a facet when 1 ≤ L < U.
    """

    name = "weight-range"
    formula = "L <= w <= U, with U the capacity and L = a(V) - U"
    latex = r"L \le w \le U"
    symbols = {
        "U": "the capacity, or the total weight if that is less",
        "L": "the total weight less U",
    }
    source = "Ours; the capacity itself"
    references = ("armbruster-fuegenschuh-helmberg-martin",)
    sense = ">="
    shape = {"side": "value"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return ({"side": side} for side in _SIDES)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return weight_bound(instance, witness["side"], {}, weight_range(instance)[0])


class StarLoad(Family):
    """``L ≤ Σ a_v x_rv ≤ U`` for a centre r that is adjacent to every node.

    Valid, as the sum is the weight of the cluster without r. Conjectured, for unit weights on a
    star with L < U: both are facets when 2 ≤ L, and the lower one also when L = 1.
    """

    name = "star-load"
    formula = "L <= sum_v a[v] x[r,v] <= U"
    latex = r"L \le \sum_{v \ne r} a_v x_{rv} \le U"
    symbols = {
        **WeightRange.symbols,
        "a_v": "the weight of the node v",
        "r": "a node that is adjacent to all others (`centre`)",
    }
    source = "Ours; the knapsack star inequality and its odd form, on the weights"
    references = ("armbruster-fuegenschuh-helmberg-martin",)
    sense = ">="
    shape = {"centre": "node", "side": "value"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return ({"centre": r, "side": side} for r in _centres(instance) for side in _SIDES)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        centre, (least, most) = witness["centre"], weight_range(instance)
        terms = {(centre, v): instance["weight"][v] for v in instance.graph[centre]}
        if witness["side"] == "lower":
            return instance.inequality(terms, ">=", least)
        return instance.inequality(terms, "<=", most)


class TiltedStar(ConditionFamily):
    """(29) tilted by the capacity, for leaves P of weight p with L < p < U, and its mirror image.

    Write i and j for Σ a_v x_rv over P and over the other leaves, so that k = i + j. Then

    - ``w ≥ i − s·j`` with s = (p − L)/(U − p), if 2p ≤ a(V);
    - ``w ≥ L·(1 − t) + t·i − j`` with t = (U − p)/(p − L), if 2p ≥ a(V).

    Valid: s and t lie in [0, 1], and the right side is at most both k and a(V) − k. For k, use
    j ≥ 0 and L ≤ k. For a(V) − k, the first plus k is (1 + s)·i + (1 − s)·k, at most
    (1 + s)·p + (1 − s)·U = L + U; the second plus k is L·(1 − t) + (1 + t)·i, at most L + U too.
    Conjectured, for unit weights on a star, to be a facet when L ≥ 2, or L = 1 and 2p ≥ a(V).
    Separation takes for P the leaves with the largest x.
    """

    name = "tilted-star"
    formula = "w >= i - (p-L)/(U-p) j if 2p <= a(V), else w >= L(1-t) + t i - j, t = (U-p)/(p-L)"
    latex = (
        r"w \ge i - \tfrac{p - L}{U - p}\, j \text{ or } w \ge L(1 - t) + t\, i - j,"
        r"\ t = \tfrac{U - p}{p - L}"
    )
    symbols = {
        **WeightRange.symbols,
        "p": "the weight of a set P of leaves (`positive`) of the star at r (`centre`)",
        "i, j": "the weight of the leaves that are cut from r, within P and outside it",
        "t": "the slope, between 0 and 1",
    }
    source = "Ours; (28) and (29), tilted"
    references = ("armbruster-fuegenschuh-helmberg-martin", "armbruster")
    sense = ">="
    shape = {"centre": "node", "positive": "nodes", "side": "value"}
    separation = "heuristic"

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for centre in _centres(instance):
            for positive in subsets(instance.graph[centre]):
                yield from self._both_sides(instance, centre, positive)

    def _both_sides(self, instance: Instance, centre: int, chosen: Iterable[int]) -> list[Witness]:
        both = ({"centre": centre, "positive": chosen, "side": side} for side in _SIDES)
        return list(self.admitted(instance, both))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        centre, positive = witness["centre"], witness["positive"]
        least, most = weight_range(instance)
        return (
            witness["side"] in _SIDES
            and centre in _centres(instance)
            and set(positive) <= set(instance.graph[centre])
            and least < sum(instance["weight"][v] for v in positive) < most
        )

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        a, centre, positive = instance["weight"], witness["centre"], witness["positive"]
        (least, most), p = weight_range(instance), sum(a[v] for v in positive)
        s = min(Fraction(1), Fraction(p - least, most - p))
        t = min(Fraction(1), Fraction(most - p, p - least))
        terms: dict[tuple[int, int], Number] = {
            (centre, v): a[v] * (t if v in positive else -s) for v in instance.graph[centre]
        }
        return weight_bound(instance, witness["side"], terms, least * (1 - t))

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness] | None:
        if facet.polytope.points.equations:
            return None
        instance, row = facet.instance, facet.inequality.coefficients
        found = []
        for centre in _centres(instance):
            leaves = members(instance.adjacency[centre])
            positive = [v for v in leaves if row[instance.columns[centre, v]] > 0]
            found += self._both_sides(instance, centre, positive)
        return found

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        a, (least, most), ranked = instance["weight"], weight_range(instance), []
        for centre in _centres(instance):
            x = {v: float(point[instance.columns[centre, v]]) for v in instance.graph[centre]}
            order = sorted(x, key=x.__getitem__, reverse=True)
            p, i, j = 0, 0.0, sum(a[v] * x[v] for v in x)
            for size, v in enumerate(order, start=1):
                p, i, j = p + a[v], i + a[v] * x[v], j - a[v] * x[v]
                if least < p < most:
                    s, t = min(1, (p - least) / (most - p)), min(1, (most - p) / (p - least))
                    ranked.append((least * (1 - t) + t * i - s * j, centre, order[:size]))
        for _, centre, positive in nlargest((limit + 1) // 2, ranked):
            yield from self._both_sides(instance, centre, positive)
