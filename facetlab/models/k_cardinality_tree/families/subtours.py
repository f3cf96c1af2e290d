"""The inequalities on a node set: subtours (3.3), large subtours (4.9), and cuts (4.11)."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations

import numpy as np

from facetlab.core import Budget, Facet, Instance, Witness, at_least, at_most
from facetlab.core.separation import SeparatedFamily, Violations
from facetlab.geometry import Inequality
from facetlab.graphs import FlowNetwork, Real, ends, subsets, two_sides, violated_subtours

from ..terms import parts_of
from .convexity import Convexity
from .reading import Domains, ReadOff, SmallRow

_MOST_STARTS = 100
# With up to this many equations, reading a witness off the row is quicker than searching.
MOST_EQUATIONS = 6


class _NodeSetFamily(ReadOff, SeparatedFamily):
    """A family that is recognised from a facet's tight trees, where it has too many rows to try."""

    #: Yields the witnesses among a facet's convex sets.
    search: Callable[[Convexity], Iterator[Witness]]

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness]:
        if len(facet.polytope.points.equations) > MOST_EQUATIONS and facet.polytope.holds_points:
            return self.search(Convexity(facet, budget))
        return super().candidates(facet, budget)


class GeneralisedSubtour(_NodeSetFamily):
    """``x(γ(S)) ≤ y(S) − y_t`` for ``|S| ≥ 2`` and ``t ∈ S``: the generalized subtour inequality.

    Valid on every graph. A facet if ``|S| < n − k`` (Theorem 4.3); for ``S = V`` it is ``y_t ≤ 1``.
    Its separation is exact, by at most n minimum cuts.
    """

    name = "subtour"
    formula = "x(gamma(S)) <= y(S) - y[t]"
    latex = r"x(\gamma(S)) \le y(S) - y_t"
    symbols = {"S": "a set of at least two nodes", "t": "a node of S"}
    source = "(3.3)"
    search = staticmethod(Convexity.subtours)
    shape = {"S": "nodes", "t": "node"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return ({"S": S, "t": t} for S in subsets(instance.nodes, least=2) for t in S)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        S, t = witness["S"], witness["t"]
        return at_most(instance, 0, (1, instance.inside(S)), (-1, S), (1, [t]))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return len(witness["S"]) >= 2 and witness["t"] in witness["S"]

    def domains(self, instance: Instance) -> Domains:
        return Domains(edge=range(2), node=range(-1, 1), rhs=range(1))

    def read(self, instance: Instance, row: SmallRow, budget: Budget) -> Iterator[Witness]:
        x, y, _ = row
        rest = [v for v in instance.nodes if y[v]]
        for t in ends(x).difference(rest) or set(instance.nodes).difference(rest):
            yield {"S": [t, *rest], "t": t}

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        x, y = parts_of(instance, point)
        return ((by, {"S": S, "t": t}) for by, S, t in violated_subtours(x.items(), y))


class LargeSubtour(_NodeSetFamily):
    """``x(γ(S)) ≤ y(S) − 1`` for ``|S| ≥ n − k``, where every tree meets S.

    Valid on every graph. A facet unless ``S = V`` (Theorem 4.4). Its separation is a heuristic.
    """

    name = "large-subtour"
    formula = "x(gamma(S)) <= y(S) - 1, |S| >= n - k"
    latex = r"x(\gamma(S)) \le y(S) - 1,\quad |S| \ge n - k"
    symbols = {"S": "a set of nodes so large that every tree meets it"}
    source = "(4.9)"
    search = staticmethod(Convexity.large_subtours)
    shape = {"S": "nodes"}
    separation = "heuristic"

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return ({"S": S} for S in subsets(instance.nodes, least=self._least(instance)))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return at_most(instance, -1, (1, instance.inside(witness["S"])), (-1, witness["S"]))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return len(witness["S"]) >= self._least(instance)

    def domains(self, instance: Instance) -> Domains:
        return Domains(edge=range(2), node=range(-1, 1), rhs=range(-1, 0))

    def read(self, instance: Instance, row: SmallRow, budget: Budget) -> Iterator[Witness]:
        _, y, _ = row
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


class TwoNodeCut(_NodeSetFamily):
    """``x(δ(S)) ≥ y_i + y_j − 1`` for ``i ∈ S`` and ``j ∉ S``.

    Valid on every graph, as the sum of two subtour inequalities. So it is never a facet under the
    paper's assumptions, and elsewhere only where one of the two is. Its separation is exact.
    """

    name = "cut"
    formula = "x(delta(S)) >= y[i] + y[j] - 1"
    latex = r"x(\delta(S)) \ge y_i + y_j - 1"
    symbols = {"S": "a set of nodes", "i": "a node in S", "j": "a node outside S"}
    source = "(4.11)"
    sense = ">="
    search = staticmethod(Convexity.cuts)
    shape = {"S": "nodes", "i": "node", "j": "node"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        # (V − S, j, i) gives the same inequality as (S, i, j).
        for i, j in combinations(instance.nodes, 2):
            for rest in subsets(v for v in instance.nodes if v not in (i, j)):
                yield {"S": (i, *rest), "i": i, "j": j}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        S, i, j = witness["S"], witness["i"], witness["j"]
        return at_least(instance, -1, (1, instance.cut(S)), (-1, [i, j]))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return witness["i"] in witness["S"] and witness["j"] not in witness["S"]

    def domains(self, instance: Instance) -> Domains:
        return Domains(edge=range(-1, 1), node=range(2), rhs=range(1, 2))

    def read(self, instance: Instance, row: SmallRow, budget: Budget) -> Iterator[Witness]:
        x, y, _ = row
        if sum(y) == 2:
            i, j = (v for v in instance.nodes if y[v])
            yield {"S": two_sides(instance.edges, x, [(i, True), (j, False)]), "i": i, "j": j}

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """Take n − 1 minimum cuts: a node with the largest y can stand for i or j on its side."""
        x, y = parts_of(instance, point)
        network = FlowNetwork(len(y), x, x.values(), directed=False)
        i = max(instance.nodes, key=y.__getitem__, default=0)
        for j in instance.nodes:
            if j != i and y[i] + y[j] > 1:
                value, S = network.minimum_cut(i, j)
                yield y[i] + y[j] - 1 - value, {"S": S, "i": i, "j": j}
