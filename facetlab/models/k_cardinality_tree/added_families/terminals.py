"""Inequalities on an edge set F whose terminals R are too far apart for one tree.

The *pieces* of a tree T are the components of ``(V(T) ∩ V(F), E(T) ∩ F)``. A piece has one edge
fewer than it has nodes, so ``x(F) − y(V(F) − R)`` is the sum, over the pieces, of the number of
their terminals less one.
"""

from collections.abc import Iterator
from itertools import combinations, product
from math import comb

from facetlab.core import Budget, Instance, ListedFamily, Witness, at_most
from facetlab.geometry import Inequality
from facetlab.graphs import adjacency_of, components, ends, greedy_forest, mask_of, reach, subsets

from ..families.reading import Domains, ReadOff, SmallRow


class Distance(ReadOff, ListedFamily):
    """``x(F) ≤ y(V(F) − R)``, where F joins no two of the terminals R by k edges or fewer.

    R has at least two nodes, all in V(F); with one, this would be (3.3). Valid: no piece holds
    two terminals. Conjectured, on a complete graph with ``3 ≤ k ≤ n − 3``, to be a facet exactly
    when F is connected and no edge within V(F) can be added to it.
    """

    name = "distance"
    formula = "x(F) <= y(V(F) - R), R pairwise more than k apart in F"
    latex = r"x(F) \le y(V(F) \setminus R),\quad \operatorname{dist}_F(r, s) > k"
    symbols = {
        "F": "a set of edges",
        "V(F)": "the ends of the edges of F",
        "R": "the terminals, at least two nodes of V(F)",
        "r, s": "any two terminals",
        r"\operatorname{dist}_F": "the fewest edges on a path within F",
    }
    source = "Ours"
    references = ("simonetti-k-cardinality",)
    shape = {"F": "edges", "R": "nodes"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        if instance["k"] > 1 and all(set(e) & set(f) for e, f in combinations(instance.edges, 2)):
            # A star or a triangle has no member, however many edge sets it has.
            return
        for F in subsets(instance.edges):
            terminals = subsets(sorted(ends(F)), least=2)
            yield from self.admitted(instance, ({"F": F, "R": R} for R in terminals))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        F, R = witness["F"], witness["R"]
        return at_most(instance, 0, (1, F), (-1, ends(F) - set(R)))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        F, R = witness["F"], set(witness["R"])
        if len(R) < 2 or not ends(F) >= R:
            return False
        for r in R:
            near = {r}
            for _ in range(min(instance["k"], len(F))):
                near |= ends(edge for edge in F if not near.isdisjoint(edge))
            if len(near & R) > 1:
                return False
        return True

    def domains(self, instance: Instance) -> Domains:
        return Domains(edge=range(2), node=range(-1, 1), rhs=range(1))

    def read(self, instance: Instance, row: SmallRow, budget: Budget) -> Iterator[Witness]:
        x, y, _ = row
        if all(v in ends(x) for v in instance.nodes if y[v]):
            yield {"F": list(x), "R": [v for v in ends(x) if not y[v]]}


class SteinerCover(ReadOff, ListedFamily):
    """``x(F) − y(V(F) − R) + y(R − V(F)) ≤ |R| − p − 1``, where F has p ≥ 1 components.

    Each component holds at least two of the terminals R, and k + 1 nodes are too few to hold R
    and join, by edges of F, the terminals of each component. Valid: a component with r terminals
    adds at most r − 1, and only if one piece holds them all; a terminal outside V(F) adds at most
    1, and only if it is in the tree. The left side reaches ``|R| − p`` only if all of that happens.
    Conjectured, on a complete graph with ``3 ≤ k ≤ n − 3``, to be a facet if ``p ≥ 2``,
    ``R ⊆ V(F)``, joining R takes exactly k + 2 nodes, and each component is an edge or, for at
    least one, a clique less the edge between its two terminals.

    It is a shape and no closed form: its condition is a Steiner tree problem, and says just that no
    tree violates the row.
    """

    name = "steiner-cover"
    formula = "x(F) - y(V(F) - R) + y(R - V(F)) <= |R| - p - 1"
    latex = r"x(F) - y(V(F) \setminus R) + y(R \setminus V(F)) \le |R| - p - 1"
    symbols = {
        "F": "a set of edges",
        "V(F)": "the ends of the edges of F",
        "R": "a set of nodes, the terminals",
        "p": "the number of components of F",
    }
    source = "Ours"
    references = ("simonetti-k-cardinality",)
    kind = "shape"
    shape = {"F": "edges", "R": "nodes"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        if instance["k"] + 1 >= len(instance.nodes):
            return
        for F in subsets(instance.edges, least=1):
            rest = sorted(set(instance.nodes) - ends(F))
            for joined, size in product(subsets(sorted(ends(F)), least=2), range(len(rest) + 1)):
                # Of the terminals outside V(F), only the number matters.
                if self.meets(instance, {"F": F, "R": (*joined, *rest[:size])}):
                    yield from ({"F": F, "R": joined + more} for more in combinations(rest, size))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        F, R = witness["F"], set(witness["R"])
        p = len(ends(F)) - len(greedy_forest(F))
        return at_most(instance, len(R) - p - 1, (1, F), (-1, ends(F)), (1, R))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        F, R = witness["F"], witness["R"]
        adjacency = adjacency_of(len(instance.nodes), F)
        terminals, inner = mask_of(R), sorted(ends(F) - set(R))
        groups = [part & terminals for part in components(adjacency, mask_of(ends(F)))]
        if not F or any(group.bit_count() < 2 for group in groups):
            return False
        spare = min(instance["k"] + 1 - len(R), len(inner))
        return spare < 0 or not any(
            all(reach(adjacency, g & -g, terminals | mask_of(chosen)) & g == g for g in groups)
            for chosen in combinations(inner, spare)
        )

    def domains(self, instance: Instance) -> Domains:
        return Domains(edge=range(2), node=range(-1, 2), rhs=range(len(instance.nodes)))

    def read(self, instance: Instance, row: SmallRow, budget: Budget) -> Iterator[Witness]:
        x, y, _ = row
        touched = ends(x)
        if all(y[v] + (v in touched) in (0, 1) for v in instance.nodes):
            R = [v for v in instance.nodes if y[v] + (v in touched)]
            # `meets` tries each choice of the nodes that join the terminals.
            budget.spend(comb(y.count(-1), max(0, instance["k"] + 1 - len(R))))
            yield {"F": list(x), "R": R}
