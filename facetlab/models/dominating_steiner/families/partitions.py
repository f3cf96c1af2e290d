"""The Steiner partition inequalities (6), and their lifted form (7).

Both range over every node set ``S``, yet a facet leaves almost no choice. The slack of (7) at a
feasible set is a sum of non-negative terms, and that gives two facts.

- A tight set holds each component of ``G[S]`` wholly or not at all. So an edge inside ``S``, unless
  both ends are fixed, makes the facet a bound or ``y_u ≥ y_v``.
- Taking out of ``S`` a node of coefficient zero, or a component of fixed nodes, lowers the slack by
  a sum of bounds. So that keeps any facet that is not a bound.

Hence ``S`` can be taken to be the nodes with positive coefficients, or all those with non-zero
ones. Only bounds need a search.
"""

from collections.abc import Iterator, Sequence
from itertools import product

import networkx as nx

from facetlab.core import ConditionFamily, Facet, Instance, Witness
from facetlab.core.family import Budget, Floats, Member, most_violated
from facetlab.geometry import Inequality, Number
from facetlab.graphs import Real, mask_of, members, neighbourhood, reach, subsets

from ..terms import partition_inequality, problem_of, signs_of
from .partition_search import promising_separators

#: Listing the members walks through all 2^n node sets.
MAX_LISTED_NODES = 16


def _possible_separators(facet: Facet, budget: Budget) -> Iterator[int]:
    """Yield sets ``S``, one of which gives the facet if any does."""
    problem, (positive, negative) = problem_of(facet.instance), signs_of(facet.inequality)
    yield positive
    if negative:
        yield positive | negative
    if (positive | negative).bit_count() != 1:
        return
    if positive:
        # The node closes a cycle through fixed nodes in S, and one of them is enough.
        yield from (positive | 1 << v for v in members(problem.always))
        return
    # Either the node is in S, with the rest of its block, which is fixed ...
    if problem.always:
        blocks = map(mask_of, nx.biconnected_components(facet.instance.graph))
        yield from (block for block in blocks if block & ~problem.always == negative)
    # ... or it represents a component that ends at terminals and fixed nodes.
    stops = problem.terminals | problem.always
    stack = [(negative, 0)] if not negative & problem.terminals else []
    while stack:
        budget.spend()
        part, separator = stack.pop()
        part = reach(problem.adjacency, part, part | ~stops)
        border = neighbourhood(problem.adjacency, part)
        if undecided := border & ~problem.terminals & ~separator:
            node = undecided & -undecided
            stack += [(part | node, separator), (part, separator | node)]
        else:
            yield border


class _Partitions(ConditionFamily):
    """The separation that (6) and (7) share: a heuristic, or every set on a small graph."""

    sense = ">="
    separation = "heuristic"
    lifted: bool

    def _best_for(self, instance: Instance, separator: int, point: Sequence[Real]) -> Witness:
        witness = {"separator": members(separator)}
        if self.lifted:
            free = map(members, problem_of(instance).terminal_free_components(separator))
            witness["representatives"] = [max(part, key=point.__getitem__) for part in free]
        return witness

    def most_violated(self, instance: Instance, point: Sequence[Number]) -> Member | None:
        if len(point) > MAX_LISTED_NODES:
            return super().most_violated(instance, point)
        best = (self._best_for(instance, mask_of(s), point) for s in subsets(instance.nodes))
        return most_violated((self._built(instance, witness) for witness in best), point)

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        values = point.tolist()
        found = promising_separators(instance, values, limit, lifted=self.lifted)
        return (self._best_for(instance, separator, values) for separator in found)


class Partition(_Partitions):
    """``Σ_{v∈S} (δ_S(v) − 1) y_v ≥ t_S − 1``, where ``t_S`` components of ``G − S`` hold terminals.

    It is valid for every node set ``S`` (Theorem 5.3), because the chosen nodes of ``S`` must join
    those components. It is a facet only if each component next to ``S`` holds a terminal.
    Separation is the heuristic of `partition_search`.
    """

    name = "partition"
    formula = "sum over S of (deg_S(v) - 1) y[v] >= t_S - 1"
    latex = r"\sum_{v \in S} (\delta_S(v) - 1)\, y_v \ge t_S - 1"
    symbols = {
        "S": "any set of nodes (`separator`)",
        "t_S": "the number of components of G − S that hold a terminal",
        r"\delta_S(v)": "the number of components of G − S next to v, plus 1 − 1/|C| for the "
        "component C of v in G[S]",
    }
    source = "(6)"
    lifted = False
    shape = {"separator": "nodes"}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return partition_inequality(instance, witness["separator"])

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return True

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        problem = problem_of(facet.instance)
        for separator in _possible_separators(facet, budget):
            budget.spend()
            if all(part & problem.never for part in problem.terminal_free_components(separator)):
                yield {"separator": members(separator)}


class LiftedPartition(_Partitions):
    """``Σ_{v∈S} (δ_S(v) − 1) y_v − y(R) ≥ t_S − 1``.

    ``R`` has one node from each terminal-free component of ``G − S``. It is valid for every ``S``
    (Theorem 5.5), because a chosen node of ``R`` has to be joined like a terminal. With the bounds,
    it describes the polytope of a cycle on which no two terminals are adjacent. The paper gives no
    condition for a facet. Separation is the heuristic of `partition_search`.
    """

    name = "lifted partition"
    formula = "sum over S of (deg_S(v) - 1) y[v] - y(R) >= t_S - 1"
    latex = r"\sum_{v \in S} (\delta_S(v) - 1)\, y_v - \sum_{i=1}^{n_S} y_{v_i} \ge t_S - 1"
    symbols = {
        **Partition.symbols,
        "n_S": "the number of components of G − S without a terminal",
        "v_i": "a node of the i-th of those (`representatives`)",
    }
    source = "(7)"
    lifted = True
    shape = {"separator": "nodes", "representatives": "nodes"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        problem = problem_of(instance)
        for separator in subsets(instance.nodes):
            free = problem.terminal_free_components(mask_of(separator))
            for chosen in product(*map(members, free)):
                yield {"separator": separator, "representatives": chosen}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return partition_inequality(instance, witness["separator"], witness["representatives"])

    def meets(self, instance: Instance, witness: Witness) -> bool:
        separator, chosen = witness["separator"], witness["representatives"]
        free = problem_of(instance).terminal_free_components(mask_of(separator))
        return len(chosen) == len(free) and all(part & mask_of(chosen) for part in free)

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        problem, (_, negative) = problem_of(facet.instance), signs_of(facet.inequality)
        for separator in _possible_separators(facet, budget):
            budget.spend()
            pools = [
                part & negative or part & ~problem.free
                for part in problem.terminal_free_components(separator)
            ]
            chosen = sum(pool & -pool for pool in pools)
            if all(pools) and not negative & ~(chosen | separator):
                yield {"separator": members(separator), "representatives": members(chosen)}
