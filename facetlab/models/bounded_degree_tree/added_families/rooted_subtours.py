"""Subtour inequalities whose right side is paid for by the edges that enter a set."""

from collections.abc import Iterator, Sequence

from facetlab.core import Budget, Facet, Instance, SeparatedFamily, Violations, Witness, at_most
from facetlab.geometry import Inequality
from facetlab.graphs import Real, ends, inside, subsets

from ..terms import Network, Nodes, network_of, signs, support_of


class RootedSubtour(SeparatedFamily):
    """``x(E[T]) ≤ (|T| − 1)·x(δ(S) ∖ δ(O))`` for ``T ⊆ S ⊆ V ∖ {r}``, where E[T] has a cycle.

    Section 5 prints the case T = S as an example. It is valid: a tree with an edge in E[T] enters
    S on a path that avoids O, and then (2.2) applies. The conjecture ``rooted-subtour-facets``
    says when it is a facet. Its separation is a heuristic.
    """

    name = "rooted-subtour"
    formula = "x(E[T]) <= (|T| - 1) x(delta(S) - delta(O))"
    latex = r"x(E[T]) \le (|T| - 1)\, x(\delta(S) \setminus \delta(O))"
    symbols = {
        "S": "a set of nodes without the root (`set`)",
        "T": "a subset of S that holds a cycle (`span`)",
    }
    source = "Ours, widening an example in Section 5 of the paper"
    references = ("kerivin-zhao", "kerivin-zhao-study", "zhao")
    shape = {"span": "nodes", "set": "nodes"}
    separation = "heuristic"

    @staticmethod
    def _is_span(net: Network, span: Nodes) -> bool:
        edges = [e for e in net.inside(span) if e not in net.unreachable]
        return len(edges) >= len(span) > 0 and net.reached(min(span), edges) == span

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        net = network_of(instance)
        for span in (nodes for nodes in net.rootless_sets() if self._is_span(net, nodes)):
            for more in subsets(sorted(net.relays - span - {net.root})):
                yield {"span": span, "set": span.union(more)}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        net, span = network_of(instance), witness["span"]
        return at_most(
            instance, 0, (1, net.inside(span)), (1 - len(span), net.entries(witness["set"]))
        )

    def meets(self, instance: Instance, witness: Witness) -> bool:
        net, span, nodes = network_of(instance), witness["span"], witness["set"]
        return span <= nodes <= net.others and self._is_span(net, span)

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        row = facet.inequality
        if row.rhs or max(row.coefficients) != 1 or len(set(row.coefficients)) > 3:
            return
        net, (positive, negative) = network_of(facet.instance), signs(facet)
        if len(positive) >= len(span := ends(positive)):
            yield {"span": span, "set": net.far_side(negative, net.links) | span}

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """Take S from each node's minimum cut, and T from S.

        Nodes are peeled off while they add no more to the left side than to the right.
        """
        net, x = network_of(instance), support_of(instance, point)
        for value, nodes in dict.fromkeys(net.root_cuts(x, net.links).values()):
            core = {e: x[e] for e in net.meeting(net.relays, inside(x, nodes))} if value < 1 else {}
            while light := {v for v in ends(core) if net.degree(v, core) <= value}:
                core = {e: x[e] for e in core if light.isdisjoint(e)}
            for span in net.components(ends(core), core):
                if len(edges := inside(core, span)) >= len(span):
                    by = sum(x[e] for e in edges) - (len(span) - 1) * value
                    yield by, {"span": span, "set": nodes}
