"""Added families from blocking sets.

A node set ``S`` is *blocking* if no component of ``G − S`` dominates the terminals. A feasible set
that missed ``S`` would lie in one such component, so every feasible set meets every blocking set.
That makes the polytope part of a set covering polytope, and these are the classical inequalities of
set covering and packing in its terms. Their sets hold only nodes that no equation fixes.

Blocking is necessary for validity as well as sufficient. So these two families hold every valid
row of their shape: they name a facet by its coefficients, and show little of the graph's structure.
"""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import islice
from operator import or_

from facetlab.core import Budget, ConditionFamily, Facet, Floats, Instance
from facetlab.core.witness import Witness, nodes_by_coefficient
from facetlab.geometry import Inequality
from facetlab.graphs import closed_neighbourhood, downhill_order, mask_of, members, subsets

from ..terms import SteinerProblem, are_free, problem_of


def _deletions(instance: Instance, point: Floats) -> Iterator[tuple[int, list[int]]]:
    """Yield ever smaller blocking sets, down to a minimal one, with what each component dominates.

    The nodes leave the set by falling value, each unless a component would then dominate.
    """
    problem = problem_of(instance)
    free, left = problem.free, problem.everything
    dominated: list[int] = []
    order = downhill_order(instance.graph, point.tolist())
    for v in sorted(order, key=lambda v: free >> v & 1) if problem.terminals else ():
        if problem.terminals & ~(joined := _joined(problem, dominated, v)):
            dominated = [*(near for near in dominated if not near >> v & 1), joined]
            if not (left := left ^ 1 << v) & ~free:
                yield left, dominated


def _joined(problem: SteinerProblem, dominated: Iterable[int], node: int) -> int:
    """Return all that a node dominates, together with the components next to it."""
    own = problem.adjacency[node] | 1 << node
    return reduce(or_, (near for near in dominated if near >> node & 1), own)


class Blocking(ConditionFamily):
    """``y(S) ≥ 1``, where no component of ``G − S`` dominates the terminals.

    It is valid because a connected set that misses ``S`` lies in one component. It takes in (3)
    and (4), but ``S`` need not separate two terminals, nor the graph. It is a shape: the
    condition is validity itself.

    For ``s ∈ S`` let ``K_s`` be the component of ``s`` once the rest of ``S`` is deleted. It is a
    facet if and only if each ``K_s`` dominates the terminals, and each free node outside ``S`` is
    spare in some ``K_s``; ``dominating-steiner/blocking-facets`` has the proof. Separation is a
    greedy heuristic, which gives one minimal blocking set.

    >>> import facetlab
    >>> path = facetlab.facets("dominating-steiner", "path:4", terminals=[1, 2])
    >>> path.orbits[-1].added_families[0]
    <blocking inequality with witness {'blocking_set': [1, 2]}>
    """

    name = "blocking"
    formula = "y(S) >= 1, where no component of G - S dominates T"
    latex = r"y(S) \ge 1"
    symbols = {"S": "a set of nodes that every feasible set meets (`blocking_set`)"}
    source = "The rows of set covering, for the blocker of the feasible sets"
    references = ("cornuejols-sassano", "buchanan-sung-butenko-pasiliao")
    kind = "shape"
    sense = ">="
    separation = "heuristic"
    shape = {"blocking_set": "nodes"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        sets = subsets(members(problem_of(instance).free))
        return self.admitted(instance, ({"blocking_set": nodes} for nodes in sets))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return instance.inequality(dict.fromkeys(witness["blocking_set"], 1), ">=", 1)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        nodes = witness["blocking_set"]
        return are_free(instance, nodes) and problem_of(instance).is_blocking(mask_of(nodes))

    def candidates(self, facet: Facet, budget: Budget) -> list[Witness]:
        found = nodes_by_coefficient(facet.inequality, -1)
        return [{"blocking_set": found[0]}] if found and facet.inequality.rhs == -1 else []

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> list[Witness]:
        last = list(_deletions(instance, point))[-1:]
        return [{"blocking_set": members(nodes)} for nodes, _ in last]


class DoubleBlocking(ConditionFamily):
    """``y(S₁) + 2 y(S₂) ≥ 2``, where ``S₁ ∪ S₂`` still blocks without any one node of ``S₁``.

    ``S₁`` is not empty, and disjoint from ``S₂``. It is valid because a feasible set that misses
    ``S₂`` has a node in ``S₁``, and then a second. The conjecture
    ``dominating-steiner/double-blocking-facets`` says when it is a facet. Separation is a
    heuristic, which tries the sets that the search for a blocking set passes through.

    These are the set covering inequalities with coefficients 0, 1 and 2 that Balas and Ng study.
    It is a shape: every valid row with these coefficients on the free nodes meets the condition.
    """

    name = "double blocking"
    formula = "y(S1) + 2 y(S2) >= 2, where S1 + S2 - v blocks for each v in S1"
    latex = r"y(S_1) + 2\, y(S_2) \ge 2"
    symbols = {
        "S_1": "the nodes that count once (`single`)",
        "S_2": "the nodes that count twice (`double`)",
    }
    source = (
        "E. Balas and S. M. Ng, On the set covering polytope: I. All the facets with coefficients "
        "in {0, 1, 2}"
    )
    references = ("balas-ng",)
    kind = "shape"
    sense = ">="
    separation = "heuristic"
    shape = {"single": "nodes", "double": "nodes"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        problem = problem_of(instance)
        for support in subsets(members(problem.free)):
            spare = [v for v in support if problem.is_blocking(mask_of(support) ^ 1 << v)]
            for single in reversed(list(subsets(spare, least=1))):
                yield {"single": single, "double": set(support) - set(single)}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        terms = dict.fromkeys(witness["single"], 1) | dict.fromkeys(witness["double"], 2)
        return instance.inequality(terms, ">=", 2)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        single, double = witness["single"], witness["double"]
        if not are_free(instance, single, double) or not single or single & double:
            return False
        problem = problem_of(instance)
        parts = problem.components_without(mask_of(single | double))
        dominated = [closed_neighbourhood(problem.adjacency, part) for part in parts]
        dominated += [_joined(problem, dominated, v) for v in single]
        return all(problem.terminals & ~near for near in dominated)

    def candidates(self, facet: Facet, budget: Budget) -> list[Witness]:
        found = nodes_by_coefficient(facet.inequality, -1, -2)
        if not found or facet.inequality.rhs != -2:
            return []
        return [{"single": found[0], "double": found[1]}]

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        problem, found = problem_of(instance), []
        for support, dominated in _deletions(instance, point):
            if point[nodes := members(support)].sum() < 2:
                single = [v for v in nodes if problem.terminals & ~_joined(problem, dominated, v)]
                if single:
                    found.append({"single": single, "double": set(nodes).difference(single)})
        return islice(reversed(found), limit)
