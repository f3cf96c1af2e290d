"""The classical cover inequalities of the knapsack polytope."""

from facetlab.core import Budget, ConditionFamily, Facet, Floats, Instance, Witness
from facetlab.geometry import Inequality

from ..terms.cuts import knapsack_of


class ExtendedCover(ConditionFamily):
    """``y(E(C)) ≤ |C| − 1`` for a minimal cover C, a minimal set that weighs more than F.

    E(C) is C with every node that is at least as heavy as all of C. Valid, as any |C| nodes of
    E(C) weigh at least as much as C. The conjecture ``knapsack/extended-cover-facets`` says when it
    is a facet, with a proof. Separation takes one greedy cover.
    """

    name = "extended-cover"
    formula = "y(E(C)) <= |C| - 1, C a minimal cover"
    latex = r"y(E(C)) \le |C| - 1"
    symbols = {
        "C": "a minimal set that weighs more than F (`cover`)",
        "E(C)": "C, with every node that is as heavy as its heaviest",
    }
    source = (
        "Extended cover inequalities: E. Balas, Facets of the knapsack polytope, "
        "Mathematical Programming 8 (1975) 146-164"
    )
    references = ("balas",)
    shape = {"cover": "nodes"}
    separation = "heuristic"

    def meets(self, instance: Instance, witness: Witness) -> bool:
        weights = [instance["weight"][v] for v in witness["cover"]]
        return sum(weights) - min(weights, default=0) <= instance["capacity"] < sum(weights)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        weight, cover = instance["weight"], witness["cover"]
        heaviest = max(weight[v] for v in cover)
        extended = {v: 1 for v in instance.nodes if v in cover or weight[v] >= heaviest}
        return instance.inequality(extended, "<=", len(cover) - 1)

    def candidates(self, facet: Facet, budget: Budget) -> list[Witness]:
        # The only equations fix nodes that never fit at zero, so the row's support is E(C)
        # without those, and C is its lightest nodes.
        instance, row = facet.instance, facet.inequality
        support = [v for v in instance.nodes if row.coefficients[v]]
        witness = {"cover": sorted(support, key=instance["weight"].__getitem__)[: row.rhs + 1]}
        return [witness] if self.meets(instance, witness) else []

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> list[Witness]:
        cover = knapsack_of(instance).greedy_cover(point)
        return [{"cover": cover}] if cover else []
