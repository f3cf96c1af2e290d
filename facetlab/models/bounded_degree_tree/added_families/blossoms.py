"""The blossom inequalities, which hold for every edge set within the capacities."""

from collections.abc import Iterator, Sequence

from facetlab.core import Budget, Facet, Instance, SeparatedFamily, Violations, Witness, at_most
from facetlab.geometry import Inequality
from facetlab.graphs import Real, cut, ends, inside, sets_with_ends, subsets

from ..terms import Nodes, network_of, signs, support_of


class Blossom(SeparatedFamily):
    """``x(E[H]) + x(F) ≤ (c(H) + |F| − 1) / 2`` for ``F ⊆ δ(H)`` with ``c(H) + |F|`` odd.

    Each node of the handle H must be on a reachable edge of the left side, and the teeth F must be
    reachable. It is valid: add (2.3) over H and ``x_e ≤ 1`` over F, halve, and round down. The
    conjecture ``blossom-facets`` gives a condition under which it is a facet. Its separation is a
    heuristic.
    """

    name = "blossom"
    formula = "x(E[H]) + x(F) <= (c(H) + |F| - 1)/2"
    latex = r"x(E[H]) + x(F) \le \tfrac12 (c(H) + |F| - 1)"
    symbols = {"H": "a set of nodes (`handle`)", "F": "some edges with just one end in H (`teeth`)"}
    source = (
        "Blossom inequalities: J. Edmonds, Maximum matching and a polyhedron with 0,1-vertices, "
        "Journal of Research of the National Bureau of Standards 69B (1965)"
    )
    references = ("edmonds-matching",)
    shape = {"handle": "nodes", "teeth": "edges"}
    separation = "heuristic"

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        net = network_of(instance)
        for handle in map(frozenset, subsets(net.listed, least=2)):
            choices = subsets(net.cut(handle))
            yield from self.admitted(instance, ({"handle": handle, "teeth": F} for F in choices))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        net, handle, teeth = network_of(instance), witness["handle"], witness["teeth"]
        total = sum(net.capacity[v] for v in handle) + len(teeth)
        return at_most(instance, total // 2, (1, net.inside(handle)), (1, teeth))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        net, handle, teeth = network_of(instance), witness["handle"], witness["teeth"]
        return (
            len(handle) >= 2
            and set(teeth) <= set(net.meeting(net.relays, net.cut(handle)))
            and handle <= ends([*teeth, *net.meeting(net.relays, net.inside(handle))])
            and (sum(net.capacity[v] for v in handle) + len(teeth)) % 2 == 1
        )

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        if not set(facet.inequality.coefficients) <= {0, 1}:
            return
        net, support = network_of(facet.instance), set(signs(facet)[0])
        within = net.meeting(net.relays, net.inside(ends(support)))
        counts = {e: (1, 2) if e in support else (0, 1) for e in within}
        for handle in sets_with_ends(counts, budget.spend):
            yield {"handle": handle, "teeth": cut(support, handle)}

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """Try the components of the fractional edges as handles, with heavy edges as teeth."""
        net, x = network_of(instance), support_of(instance, point)
        handles: set[Nodes] = set()
        for margin in (1e-6, 0.1, 0.3):
            fractional = [e for e in x if margin < x[e] < 1 - margin]
            handles.update(net.components(ends(fractional), fractional))
        for handle in sorted(handles, key=sorted):
            leaving = net.meeting(net.relays, cut(x, handle))
            teeth = {e for e in leaving if 2 * x[e] > 1}
            total = sum(net.capacity[v] for v in handle)
            if leaving and (total + len(teeth)) % 2 == 0:
                teeth ^= {min(leaving, key=lambda e: abs(2 * x[e] - 1))}
            left = sum(x[e] for e in (*inside(x, handle), *teeth))
            yield left - (total + len(teeth)) // 2, {"handle": handle, "teeth": teeth}
