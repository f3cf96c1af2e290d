"""The odd cycle inequalities of the cut polytope."""

from collections.abc import Iterator, Sequence
from itertools import islice

import networkx as nx

from facetlab.core import Budget, ConditionFamily, Facet, Floats, Instance, Member, Witness
from facetlab.geometry import Inequality, Number
from facetlab.graphs import Walk, ends, odd_nodes, violated_odd_cycles, walks_along

from ..terms.tight import own_row, tight_cuts


def _witness(cycle: Walk) -> Witness:
    return {"cycle": cycle.path, "odd_set": cycle.complemented}


class OddCycle(ConditionFamily):
    """``x(C∖U) − x(U) ≥ 1 − |U|`` for a cycle C and an odd set U of its edges (Definition 27).

    Always valid, as a cut meets a cycle in an even number of edges. For the cut polytope it is a
    facet exactly when C has no chord (Barahona and Mahjoub). The witness lists the cycle's first
    node again at its end. Separation is exact, by shortest paths.
    """

    name = "odd-cycle"
    formula = "x(C-U) - x(U) >= 1 - |U|, |U| odd"
    latex = r"x(C \setminus U) - x(U) \ge 1 - |U|,\ |U| \text{ odd}"
    symbols = {
        "C": "the edges of a cycle (`cycle`)",
        "U": "an odd number of those edges (`odd_set`)",
    }
    source = "Definition 27"
    sense = ">="
    separation = "exact"
    shape = {"cycle": "path", "odd_set": "edges"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for cycle in nx.simple_cycles(instance.graph):
            yield from map(_witness, walks_along((*cycle, cycle[0]), odd=True))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        cycle = Walk(witness["cycle"], witness["odd_set"])
        return instance.inequality(cycle.signs(), ">=", 1 - len(cycle.complemented))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        cycle, odd_set = witness["cycle"], witness["odd_set"]
        return (
            len(set(cycle)) == len(cycle) - 1 >= 3
            and cycle[0] == cycle[-1]
            and len(odd_set) % 2 == 1
            and Walk(cycle, odd_set).lies_in(instance.columns)
        )

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        """Yield the row's own cycle, or with equations those of length 1 at each tight point."""
        if not facet.polytope.points.equations:
            edges, cut, least = own_row(facet)
            if (
                least == 1
                and len(cut) % 2
                and len(edges) == len(ends(edges))
                and not odd_nodes(edges)
            ):
                cycle = nx.cycle_basis(nx.Graph(list(edges)))[0]
                yield _witness(Walk((*cycle, cycle[0]), tuple(cut)))
            return
        for root in sorted(nx.k_core(facet.instance.graph, 2)):
            yield from map(_witness, tight_cuts(facet).walks(root, root, True, budget.spend))

    def most_violated(self, instance: Instance, point: Sequence[Number]) -> Member | None:
        """Return a most violated member, by shortest paths."""
        if not all(0 <= value <= 1 for value in point):
            return super().most_violated(instance, point)
        cycle = next(violated_odd_cycles(len(instance.nodes), instance.edges, point), None)
        return None if cycle is None else self.member(instance, _witness(cycle))

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        return map(
            _witness, islice(violated_odd_cycles(len(instance.nodes), instance.edges, point), limit)
        )
