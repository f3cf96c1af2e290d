"""The cut inequalities (4.11)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from facetlab.core.family import Budget
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.polytope import Facet
from facetlab.core.separation import SeparatedFamily, Violations
from facetlab.core.witness import Witness
from facetlab.geometry.rows import Inequality
from facetlab.graphs.cuts import two_sides
from facetlab.graphs.flows import FlowNetwork, Real
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.masks import members, subsets
from facetlab.models.k_cardinality_tree.families.convexity import Convexity, needs_tight_trees
from facetlab.models.k_cardinality_tree.families.reading import Domains, ReadOff
from facetlab.models.k_cardinality_tree.terms import is_node_set, parts_of, times


class CutFamily(ReadOff, SeparatedFamily):
    """``x(δ(S)) ≥ y_i + y_j − 1`` for ``i ∈ S`` and ``j ∉ S``.

    Valid on every graph, as the sum of two subtour inequalities. So it is never a facet under the
    paper's assumptions, and elsewhere only where one of the two is. Its separation is exact.
    """

    name = "cut"
    formula = "x(delta(S)) >= y[i] + y[j] - 1"
    latex = r"x(\delta(S)) \ge y_i + y_j - 1"
    symbols = Record({"S": "a set of nodes", "i": "a node in S", "j": "a node outside S"})
    source = "(4.11)"
    references = ("fischetti-hamacher-joernsten-maffioli",)
    sense = ">="
    shape = Record({"S": "nodes", "i": "node", "j": "node"})

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        # (V − S, j, i) gives the same inequality as (S, i, j).
        for i, j in combinations(instance.nodes, 2):
            for rest in subsets(v for v in instance.nodes if v not in (i, j)):
                yield {"S": (i, *rest), "i": i, "j": j}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        ends = witness["i"], witness["j"]
        terms = times(1, instance.cut(witness["S"])) + times(-1, ends)
        return instance.inequality(terms, ">=", -1)

    def admits(self, instance: Instance, witness: Witness) -> bool:
        S, i, j = witness["S"], witness["i"], witness["j"]
        return is_node_set(instance, S) and i in S and j in instance.nodes and j not in S

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness]:
        if not needs_tight_trees(facet):
            return super().candidates(facet, budget)
        return ({"S": members(S), "i": i, "j": j} for S, i, j in Convexity(facet, budget).cuts())

    def domains(self, instance: Instance) -> Domains:
        return Domains(edge=range(-1, 1), node=range(2), rhs=range(1, 2))

    def read(
        self, instance: Instance, x: Mapping[Edge, int], y: Sequence[int], budget: Budget
    ) -> Iterator[Witness]:
        if sum(y) == 2:
            i, j = (v for v in instance.nodes if y[v])
            sides = two_sides(instance.edges, x, [(i, True), (j, False)])
            yield {"S": sides, "i": i, "j": j}

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """Take n − 1 minimum cuts: a node with the largest y can stand for i or j on its side."""
        x, y = parts_of(instance, point)
        network = FlowNetwork(len(y), x, x.values(), directed=False)
        i = max(instance.nodes, key=y.__getitem__, default=0)
        for j in instance.nodes:
            if j != i and y[i] + y[j] > 1:
                value, S = network.minimum_cut(i, j)
                yield y[i] + y[j] - 1 - value, {"S": S, "i": i, "j": j}
