"""Inequalities that keep a cut away from one pattern."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from facetlab.core import Budget, Floats, Instance, Witness
from facetlab.graphs import Edge, ends, greedy_forest, odd_nodes, odd_splits, subsets

from ..terms.cuts import binds
from ..terms.patterns import PatternRow, is_exact_equipartition, nearest_patterns, overloads
from .distances import DistanceFamily


class ForestCover(DistanceFamily):
    """``x(J∖U) + Σ_U (1 − x_e) ≥ 1``, for a forest J whose pattern overloads a cluster.

    The pattern splits each tree of J into two shores. It overloads if the heavy shore of one tree
    and the light shores of all the others together weigh more than F.

    Valid: a cut that matches the pattern keeps each shore together and parts it from its partner,
    so the cluster with that heavy shore also holds a shore of every other tree, and is too heavy.
    If the graph is the tree J and P_B is full-dimensional, it is a facet exactly when changing any
    one edge of the pattern gives a bisection. With one tree and U = ∅ it says that a subtree
    heavier than F is cut. Separation drops edges from the nearest spanning pattern.
    """

    name = "forest-cover"
    formula = (
        "x(J-U) + |U| - x(U) >= 1, where cutting exactly U in the forest J overloads a cluster"
    )
    latex = r"x(J \setminus U) + \sum_{e \in U} (1 - x_e) \ge 1"
    symbols = {
        "J": "the edges of a forest (`edges`)",
        "U": "those of them that the pattern cuts (`cut`)",
    }
    source = "Ours; a cover inequality on the shores of a forest"
    references = ("conforti-rao-sassano", "armbruster")
    shape = {"edges": "edges", "cut": "edges"}
    keys = ("edges",)

    def allows(self, instance: Instance, row: PatternRow) -> bool:
        is_forest = len(greedy_forest(row.costs)) == len(row.costs)
        return is_forest and overloads(instance, row.costs, row.cut)

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        weight, capacity = instance["weight"], instance["capacity"]
        for size in range(len(weight) if binds(instance) else 0):
            for forest in combinations(instance.edges, size):
                touched = sum(weight[v] for v in ends(forest))
                may_overload = max(touched, touched // 2 + max(weight)) > capacity
                if may_overload and len(greedy_forest(forest)) == size:
                    cuts = (cut for cut in subsets(forest) if overloads(instance, forest, cut))
                    yield from ({"edges": forest, "cut": cut} for cut in cuts)

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        for near in nearest_patterns(instance, point):
            if overloads(instance, forest := near.forest, cut := near.cut):
                for e in forest[::-1]:
                    if overloads(instance, rest := [f for f in forest if f != e], cut):
                        forest = rest
                yield {"edges": forest, "cut": set(cut).intersection(forest)}


def _is_join(instance: Instance, edges: Iterable[Edge]) -> bool:
    return odd_nodes(edges) == {v for v, f in enumerate(instance["weight"]) if f % 2}


class JoinParity(DistanceFamily):
    """``x(J∖U) + Σ_U (1 − x_e) ≥ 1``, for a T-join J and |U| + F odd, when f(V) = 2F.

    T is the set of nodes of odd weight, and a T-join has odd degree exactly at T.

    Valid: modulo 2, a cut δ(S) meets J in Σ_S deg_J(v) ≡ f(S) = F edges, so it does not meet J in
    exactly U. If the graph is the tree J and P_B is full-dimensional, it is a facet exactly when
    changing any one edge of the pattern gives a bisection. Separation takes the T-join inside a
    minimum spanning forest.
    """

    name = "join-parity"
    formula = "x(J-U) + |U| - x(U) >= 1, J a T-join of the odd weights, |U| + F odd, f(V) = 2F"
    latex = r"x(J \setminus U) + \sum_{e \in U} (1 - x_e) \ge 1,\ |U| + F \text{ odd}"
    symbols = {
        "J": "edges that have odd degree just at the nodes of odd weight (`edges`)",
        "U": "those of them that the pattern cuts (`cut`)",
    }
    source = "Ours; the parity argument of the odd cycle inequalities, on a T-join"
    references = ("barahona-mahjoub", "conforti-rao-sassano")
    shape = {"edges": "edges", "cut": "edges"}
    keys = ("edges",)

    def allows(self, instance: Instance, row: PatternRow) -> bool:
        is_odd = (len(row.cut) + instance["capacity"]) % 2 == 1
        return is_odd and is_exact_equipartition(instance) and _is_join(instance, row.costs)

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for join in subsets(instance.edges) if is_exact_equipartition(instance) else ():
            if _is_join(instance, join):
                cuts = (cut for cut in subsets(join) if (len(cut) + instance["capacity"]) % 2)
                yield from ({"edges": join, "cut": cut} for cut in cuts)

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        for near in nearest_patterns(instance, point) if is_exact_equipartition(instance) else ():
            join = odd_splits(instance["weight"], near.forest)
            crossed = join.intersection(near.cut)
            if join and (len(crossed) + instance["capacity"]) % 2 == 0:
                crossed ^= {min(sorted(join), key=lambda e: abs(point[instance.columns[e]] - 0.5))}
            yield {"edges": join, "cut": crossed}
