"""The degree inequality (4.12), sharpened by nodes that use up room in the tree."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from facetlab.core import Budget, Instance, SeparatedFamily, Violations, Witness, at_most
from facetlab.geometry import Inequality
from facetlab.graphs import Real, edge_of

from ..families.reading import Domains, ReadOff, SmallRow
from ..terms import parts_of


class StarDegree(ReadOff, SeparatedFamily):
    """``x(δ(i) − δ(W)) + y(W) ≤ (k − |W|)·y_i + |W|``, for ``i ∉ W`` and ``1 ≤ |W| < k``.

    Valid: without i the left side is at most ``|W|``, and with i it counts distinct nodes of the
    tree other than i. Conjectured to be a facet on a complete graph with ``3 ≤ k ≤ n − 3``.
    Its separation is exact.
    """

    name = "star"
    formula = "x(delta(i) - delta(W)) + y(W) <= (k - |W|) y[i] + |W|"
    latex = r"x(\delta(i) \setminus \delta(W)) + y(W) \le (k - |W|)\,y_i + |W|"
    symbols = {"i": "any node", "W": "a set of fewer than k other nodes, not empty"}
    source = "Ours; it is (4.12) for an empty W"
    references = ("fischetti-hamacher-joernsten-maffioli", "simonetti-k-cardinality")
    by_flows = False
    shape = {"i": "node", "W": "nodes"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for size in range(1, min(instance["k"], len(instance.nodes))):
            for W in combinations(instance.nodes, size):
                yield from ({"i": i, "W": W} for i in instance.nodes if i not in W)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        i, W = witness["i"], witness["W"]
        rays = [(u, v) for u, v in instance.cut({i}) if u not in W and v not in W]
        return at_most(instance, len(W), (1, rays), (1, W), (len(W) - instance["k"], [i]))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return witness["i"] not in witness["W"] and 1 <= len(witness["W"]) < instance["k"]

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """For each i, let the nodes join W by how much they add to the violation."""
        (x, y), k = parts_of(instance, point), instance["k"]
        for i in instance.nodes:
            rays = {v: x.get(edge_of(i, v), 0) for v in instance.graph[i]}
            gain = {v: y[v] + y[i] - 1 - rays.get(v, 0) for v in instance.nodes if v != i}
            best = sorted(gain, key=gain.__getitem__, reverse=True)[: k - 1]
            if W := [v for v in best if gain[v] > 0] or best[:1]:
                yield sum(rays.values()) - k * y[i] + sum(gain[v] for v in W), {"i": i, "W": W}

    def domains(self, instance: Instance) -> Domains:
        k = instance["k"]
        return Domains(edge=range(2), node=range(1 - k, 2), rhs=range(1, k))

    def read(self, instance: Instance, row: SmallRow, budget: Budget) -> Iterator[Witness]:
        x, y, _ = row
        centres = [v for v in instance.nodes if y[v] < 0]
        if len(centres) == 1 and all(centres[0] in edge for edge in x):
            yield {"i": centres[0], "W": [v for v in instance.nodes if y[v] == 1]}
