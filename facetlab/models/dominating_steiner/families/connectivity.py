"""The rows (1)–(4) of the integer program, and the indegree inequalities of Section 5.2."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from facetlab.core import Budget, Facet, Instance, SeparatedFamily, Violations, Witness
from facetlab.geometry import Inequality
from facetlab.graphs import Real, mask_of, members, orientation_with_some_indegrees, subsets
from facetlab.graphs.separators import ViolatedSeparator, parted_pairs, separates
from facetlab.models.connected_subgraph.families import Indegree, Separator

from ..terms import problem_of, signs_of


class Domination(SeparatedFamily):
    """``y(Γ_t) ≥ 1``, where ``Γ_t`` is a terminal and its neighbours.

    It is valid by definition. On a 2-connected graph it is a facet only if ``Γ_t`` holds every
    terminal, and then exactly under the conditions (C1) and (C2) of Theorems 4.2 and 4.3.
    Separation is exact: it tries each terminal.
    """

    name = "domination"
    formula = "y(N[t]) >= 1"
    latex = r"y(\Gamma_t) \ge 1"
    symbols = {"t": "a terminal (`terminal`)"}
    source = "(4)"
    sense = ">="
    by_flows = False
    shape = {"terminal": "node"}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        t = witness["terminal"]
        return instance.inequality(dict.fromkeys([t, *members(instance.adjacency[t])], 1), ">=", 1)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return witness["terminal"] in instance["terminals"]

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        for t in sorted(instance["terminals"]):
            yield 1 - point[t] - sum(point[v] for v in instance.graph[t]), {"terminal": t}


class SteinerSeparator(Separator):
    """``y(S) ≥ z_k + z_ℓ − 1`` for a k,ℓ-separator ``S``; ``z`` is 1 on terminals and else ``y``.

    This is (1), (2) or (3) as none, one or both of the ends are terminals. It is valid because a
    connected set that misses ``S`` dominates nothing beyond one component of ``G − S`` and ``S``.
    Theorem 4.1 gives a sufficient condition for (3) to be a facet.

    Separation is exact, by maximum flows among the terminals and the local maxima.
    """

    formula = "y(S) >= z[k] + z[l] - 1, with z = 1 on terminals and z = y elsewhere"
    latex = r"y(S) \ge z_k + z_\ell - 1,\quad z_v = 1 \ (v \in T),\ z_v = y_v \ (v \notin T)"
    symbols = {
        r"k, \ell": "two nodes (`ends`)",
        "S": "a set of nodes that separates k from ℓ (`separator`)",
        "z_v": "1 for a terminal v, and y_v for any other node",
    }
    source = "(1)–(3)"
    sense = ">="
    shape = {"separator": "nodes", "ends": "nodes"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        problem = problem_of(instance)
        for separator in subsets(instance.nodes):
            for ends in parted_pairs(problem.components_without(mask_of(separator))):
                yield {"separator": separator, "ends": ends}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        lifted = [v for v in witness["ends"] if v not in instance["terminals"]]
        terms = dict.fromkeys(witness["separator"], 1) | dict.fromkeys(lifted, -1)
        return instance.inequality(terms, ">=", 1 - len(lifted))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        separator, ends = mask_of(witness["separator"]), witness["ends"]
        return len(ends) == 2 and separates(instance.adjacency, min(ends), max(ends), separator)

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        problem, (positive, negative) = problem_of(facet.instance), signs_of(facet.inequality)
        if negative.bit_count() > 2 or max(map(abs, facet.inequality.coefficients)) > 1:
            return
        # With a fixed node in S the slack is a sum of bounds, and with two it is never zero.
        is_bound = (positive | negative).bit_count() == 1
        extras = [0, *(1 << v for v in members(problem.always if is_bound else 0))]
        # Ends of one kind in one component give the same face.
        kinds = (negative, problem.terminals, problem.always & ~problem.terminals, problem.never)
        for extra in extras:
            separator = positive | extra
            ends = [
                [found & -found for kind in kinds if (found := part & kind)]
                for part in problem.components_without(separator)
            ]
            for left, right in combinations(ends, 2):
                for pair in (k | m for k in left for m in right):
                    if pair & negative == negative:
                        budget.spend()
                        yield {"separator": members(separator), "ends": members(pair)}

    def _terminals(self, instance: Instance) -> frozenset[int]:
        return instance["terminals"]

    def _witness(self, found: ViolatedSeparator) -> Witness:
        return {"separator": found.separator, "ends": (found.a, found.b)}


class SteinerIndegree(Indegree):
    """``Σ (1 − d_v) y_v ≤ 1``, for the indegrees ``d`` of an orientation.

    It is valid for every connected set. On a cycle, (7) and the bounds imply it (Theorem 5.15).
    The paper gives no condition for a facet of this polytope.
    """

    source = "Section 5.2"

    def candidates(self, facet: Facet, budget: Budget) -> list[Witness]:
        instance, row = facet.instance, facet.inequality.coefficients
        free = members(problem_of(instance).free)
        if len(free) == len(row):
            return super().candidates(facet, budget)
        # Fixed nodes absorb any constant, so the member may be a multiple of the normal form.
        largest = 1 if max(row) > 0 else max(mask.bit_count() for mask in instance.adjacency)
        found: list[Witness] = []
        for scale in range(1, largest + 1):
            budget.spend()
            degrees = {v: 1 - scale * row[v] for v in free}
            arcs = orientation_with_some_indegrees(len(row), instance.edges, degrees)
            if arcs is not None:
                found.append({"orientation": arcs})
        return found
