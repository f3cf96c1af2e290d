"""The inequality that defines the knapsack polytope."""

from collections.abc import Iterator

from facetlab.core import Family, Instance, Witness
from facetlab.geometry import Inequality


class WeightInequality(Family):
    """``Σ f_v y_v ≤ F``, which defines the polytope.

    It is valid by definition, but seldom a facet.
    """

    name = "weight"
    formula = "sum_v f[v] y[v] <= F"
    latex = r"\sum_{v \in V} f_v y_v \le F"
    source = "(2)"

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        yield {}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return Inequality(instance["weight"], instance["capacity"])
