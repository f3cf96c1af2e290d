"""The generalized subtour inequalities (3.3), and their form (4.9) for large sets."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from facetlab.core.family import Budget
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.polytope import Facet
from facetlab.core.separation import SeparatedFamily, Violations
from facetlab.core.witness import Witness
from facetlab.geometry.rows import Inequality
from facetlab.graphs.cuts import ends
from facetlab.graphs.flows import Real
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.masks import members, subsets
from facetlab.graphs.subtours import violated_subtours
from facetlab.models.k_cardinality_tree.families.convexity import Convexity, needs_tight_trees
from facetlab.models.k_cardinality_tree.families.reading import Domains, ReadOff
from facetlab.models.k_cardinality_tree.terms import is_node_set, parts_of, times

_MOST_STARTS = 100


class Subtour(ReadOff, SeparatedFamily):
    """``x(γ(S)) ≤ y(S) − y_t`` for ``|S| ≥ 2`` and ``t ∈ S``: the generalized subtour inequality.

    Valid on every graph. A facet if ``|S| < n − k`` (Theorem 4.3); for ``S = V`` it is ``y_t ≤ 1``.
    Its separation is exact, by at most n minimum cuts.
    """

    name = "subtour"
    formula = "x(gamma(S)) <= y(S) - y[t]"
    latex = r"x(\gamma(S)) \le y(S) - y_t"
    symbols = Record({"S": "a set of at least two nodes", "t": "a node of S"})
    source = "(3.3)"
    references = ("fischetti-hamacher-joernsten-maffioli",)
    shape = Record({"S": "nodes", "t": "node"})

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return ({"S": S, "t": t} for S in subsets(instance.nodes, least=2) for t in S)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        S, t = witness["S"], witness["t"]
        return instance.inequality([*times(1, instance.inside(S)), *times(-1, S), (t, 1)], "<=", 0)

    def admits(self, instance: Instance, witness: Witness) -> bool:
        S = witness["S"]
        return is_node_set(instance, S) and len(set(S)) >= 2 and witness["t"] in S

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness]:
        if not needs_tight_trees(facet):
            return super().candidates(facet, budget)
        return ({"S": members(S), "t": t} for S, t in Convexity(facet, budget).subtours())

    def domains(self, instance: Instance) -> Domains:
        return Domains(edge=range(2), node=range(-1, 1), rhs=range(1))

    def read(
        self, instance: Instance, x: Mapping[Edge, int], y: Sequence[int], budget: Budget
    ) -> Iterator[Witness]:
        rest = [v for v in instance.nodes if y[v]]
        for t in ends(x).difference(rest) or set(instance.nodes).difference(rest):
            yield {"S": [t, *rest], "t": t}

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        x, y = parts_of(instance, point)
        return ((by, {"S": S, "t": t}) for by, S, t in violated_subtours(x.items(), y))


class LargeSubtour(ReadOff, SeparatedFamily):
    """``x(γ(S)) ≤ y(S) − 1`` for ``|S| ≥ n − k``, where every tree meets S.

    Valid on every graph. A facet unless ``S = V`` (Theorem 4.4). Its separation is a heuristic.
    """

    name = "large-subtour"
    formula = "x(gamma(S)) <= y(S) - 1, |S| >= n - k"
    latex = r"x(\gamma(S)) \le y(S) - 1,\quad |S| \ge n - k"
    symbols = Record({"S": "a set of nodes so large that every tree meets it"})
    source = "(4.9)"
    references = ("fischetti-hamacher-joernsten-maffioli",)
    shape = Record({"S": "nodes"})
    separation = "heuristic"

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return ({"S": S} for S in subsets(instance.nodes, least=self._least(instance)))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        S = witness["S"]
        return instance.inequality([*times(1, instance.inside(S)), *times(-1, S)], "<=", -1)

    def admits(self, instance: Instance, witness: Witness) -> bool:
        S = witness["S"]
        return is_node_set(instance, S) and len(set(S)) >= self._least(instance)

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness]:
        if not needs_tight_trees(facet):
            return super().candidates(facet, budget)
        found = Convexity(facet, budget).large_subtours(facet.instance["k"])
        return ({"S": members(S)} for S in found)

    def domains(self, instance: Instance) -> Domains:
        return Domains(edge=range(2), node=range(-1, 1), rhs=range(-1, 0))

    def read(
        self, instance: Instance, x: Mapping[Edge, int], y: Sequence[int], budget: Budget
    ) -> Iterator[Witness]:
        yield {"S": [v for v in instance.nodes if y[v]]}

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """Take nodes out of V greedily, once for each first node, and keep the best S on the way.

        Taking out v adds ``y_v`` less the x of its edges into S to the violation.
        """
        x, y = parts_of(instance, point)
        nodes = sorted(ends(x).union(v for v in instance.nodes if y[v]))
        place, between = {v: i for i, v in enumerate(nodes)}, np.zeros((len(nodes), len(nodes)))
        for (u, v), value in x.items():
            between[place[u], place[v]] = between[place[v], place[u]] = value
        gain = np.array([y[v] for v in nodes], dtype=float) - between.sum(axis=1)
        taken = [np.argsort(-gain, kind="stable")[:_MOST_STARTS]]
        starts = np.arange(len(taken[0]))
        gains, totals = np.tile(gain, (len(starts), 1)), [np.zeros(len(starts))]
        for _ in range(min(len(nodes), len(instance.nodes) - self._least(instance))):
            totals.append(totals[-1] + gains[starts, taken[-1]])
            gains += between[taken[-1]]
            gains[starts, taken[-1]] = -np.inf
            taken.append(gains.argmax(axis=1))
        whole, table, order = float(sum(x.values()) - sum(y) + 1), np.array(totals), np.array(taken)
        found = {
            frozenset(nodes[i] for i in order[:size, start]): whole + table[size, start]
            for start, size in enumerate(table.argmax(axis=0))
        }
        everything = frozenset(instance.nodes)
        return ((by, {"S": everything - outside}) for outside, by in found.items())

    @staticmethod
    def _least(instance: Instance) -> int:
        return max(1, len(instance.nodes) - int(instance["k"]))
