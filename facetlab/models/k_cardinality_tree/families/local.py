"""The inequalities at one edge or node: the trivial ones (4.3), (4.4), and the degrees (4.12)."""

from collections.abc import Iterator, Sequence

from facetlab.core import Bounds, Instance, SeparatedFamily, Violations, Witness, at_most
from facetlab.geometry import Inequality
from facetlab.graphs import Real

from ..terms import parts_of


class Trivial(Bounds):
    """``x_f ≥ 0`` and ``y_h ≤ 1``, from which (3.4) gives the other bounds.

    Both are valid by definition, and facets by Theorem 4.2. Separation tries each variable.
    """

    symbols = {"f": "any edge", "h": "any node"}

    def __init__(self) -> None:
        super().__init__(source="(4.3), (4.4)")
        self.formula = "x[f] >= 0, y[h] <= 1"
        self.latex = r"x_f \ge 0,\quad y_h \le 1"

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for column, variable in enumerate(instance.variables):
            yield {"variable": column, "bound": "lower" if variable.symbol == "x" else "upper"}


class Degree(SeparatedFamily):
    """``x(δ(i)) ≤ k·y_i``. Valid on every graph, and a facet if ``k ≤ n − 3`` (Theorem 4.5).

    Separation is exact: it tries each node.
    """

    name = "degree"
    formula = "x(delta(i)) <= k y[i]"
    latex = r"x(\delta(i)) \le k\,y_i"
    symbols = {"i": "any node"}
    source = "(4.12)"
    by_flows = False
    shape = {"i": "node"}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        i = witness["i"]
        return at_most(instance, 0, (1, instance.cut({i})), (-instance["k"], [i]))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return True

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        x, y = parts_of(instance, point)
        excess = [-instance["k"] * value for value in y]
        for (u, v), value in x.items():
            excess[u] += value
            excess[v] += value
        return ((by, {"i": i}) for i, by in enumerate(excess))
