"""The bounds on a tree's number of edges at a node, (2.3), and within a set, (2.2)."""

from collections.abc import Iterator, Sequence

from facetlab.core import Budget, Facet, Instance, SeparatedFamily, Violations, Witness, at_most
from facetlab.geometry import Inequality, Number
from facetlab.graphs import Real, ends, subsets, violated_subtours

from ..terms import network_of, signs, support_of


class Capacity(SeparatedFamily):
    """``x(δ(v)) ≤ c_v``, inequality (2.3).

    It is valid by definition. At a root with a neighbour, it is a facet exactly when the degree
    passes the capacity or the capacity is 1 (Proposition 2.5, repaired).

    Separation is exact: it tries each node.
    """

    name = "capacity"
    formula = "x(delta(v)) <= c[v]"
    latex = r"x(\delta(v)) \le c_v"
    symbols = {"v": "any node (`node`)"}
    source = "(2.3)"
    shape = {"node": "node"}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        net, v = network_of(instance), witness["node"]
        return at_most(instance, net.capacity[v], (1, net.star(v)))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return True

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        net, x = network_of(instance), support_of(instance, point)
        return ((net.degree(v, x) - c, {"node": v}) for v, c in enumerate(net.capacity))


class SubtourElimination(SeparatedFamily):
    """``x(E[S]) ≤ |S| − 1`` for ``|S| ≥ 3``, inequality (2.2).

    It is valid because a tree has no cycle. The paper gives no condition for a facet. Its
    separation is exact, by at most n minimum cuts.
    """

    name = "subtour"
    formula = "x(E[S]) <= |S| - 1"
    latex = r"x(E[S]) \le |S| - 1"
    symbols = {"S": "a set of at least three nodes (`set`)"}
    source = "(2.2)"
    shape = {"set": "nodes"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return ({"set": nodes} for nodes in subsets(network_of(instance).listed, least=3))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        nodes = witness["set"]
        return at_most(instance, len(nodes) - 1, (1, instance.inside(nodes)))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return len(witness["set"]) >= 3

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        # With a node on no reachable edge of E[S], no point would be tight.
        if facet.inequality.rhs:
            yield {"set": ends(signs(facet)[0])}

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        found = violated_subtours(support_of(instance, point).items(), [1] * len(instance.nodes))
        return ((by, {"set": nodes}) for by, nodes, _ in found if len(nodes) > 2)

    def is_exact_at(self, point: Sequence[Number]) -> bool:
        # Beyond the bounds, a set of two nodes could hide a violated larger one.
        return all(0 <= value <= 1 for value in point)
