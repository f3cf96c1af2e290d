"""Inequalities that ask what is still possible once all of a fixed tree F is chosen."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, product

from facetlab.core import Budget, Facet, Instance, ListedFamily, Witness, at_most
from facetlab.geometry import Inequality
from facetlab.graphs import Edge, ends, is_rooted_tree, sets_with_ends, subsets

from ..terms import Network, Nodes, coefficients, network_of, signs


def _room(net: Network, tree: Collection[Edge], node: int) -> int:
    return net.capacity[node] - sum(node in edge for edge in tree)


def _is_tree(net: Network, edges: Collection[Edge]) -> bool:
    """Say whether some edges are reachable, and form a tree within the capacities."""
    if not edges or not set(edges) <= set(net.reachable):
        return False
    nodes = ends(edges)
    return is_rooted_tree(min(nodes), edges) and all(_room(net, edges, v) >= 0 for v in nodes)


def _trees(net: Network, edges: Sequence[Edge]) -> Iterator[tuple[Edge, ...]]:
    """Yield the trees that `_is_tree` accepts among some edges, smallest first."""
    level: list[tuple[Edge, ...]] = [()]
    while level:
        grown = {tuple(sorted((*tree, e))) for tree in level for e in edges if e not in tree}
        level = [tree for tree in sorted(grown) if _is_tree(net, tree)]
        yield from level


def saturated(net: Network, tree: Collection[Edge]) -> Nodes:
    """Return the nodes outside O whose capacity a tree uses up."""
    return frozenset(v for v in ends(tree) - net.units if not _room(net, tree, v))


class SaturatedTree(ListedFamily):
    """``x(F) ≤ (|F| − 1)·t + x(δ(S) ∖ δ(O ∪ B))`` for a tree ``F ⊆ E[S]`` and ``r ∉ S``.

    B is the non-empty set of nodes outside O whose capacity F uses up. The factor t is 1, or, if
    `scaled`, ``x(δ(S) ∖ δ(O))``.

    It is valid. A rooted tree with an edge of F enters S on a path that avoids O, so t ≥ 1. If it
    has all of F, the nodes of B have no other edge, so the entering edge avoids B too. The
    conjecture ``saturated-tree-facets`` gives a condition under which it is a facet.
    """

    name = "saturated-tree"
    formula = (
        "x(F) <= (|F| - 1) t + x(delta(S) - delta(O) - delta(B)), t = 1 or x(delta(S) - delta(O))"
    )
    latex = (
        r"x(F) \le (|F| - 1)\, t + x(\delta(S) \setminus \delta(O \cup B)),\quad "
        r"t \in \{1,\ x(\delta(S) \setminus \delta(O))\}"
    )
    symbols = {
        "S": "a set of nodes without the root (`set`)",
        "F": "the edges of a tree within S (`tree`)",
        "B": "the nodes outside O whose capacity F uses up",
        "t": "the factor 1, or the edges that enter S and avoid O (`scaled`)",
    }
    source = "Ours"
    references = ("kerivin-zhao-study", "zhao")
    shape = {"tree": "edges", "set": "nodes", "scaled": "value"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        net = network_of(instance)
        for tree in _trees(net, net.inside(net.others)):
            if saturated(net, tree):
                rest = sorted(net.relays - ends(tree) - {net.root})
                for more, scaled in product(subsets(rest), (False, True)):
                    yield {"tree": tree, "set": ends(tree).union(more), "scaled": scaled}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        net, tree = network_of(instance), witness["tree"]
        entries, full = net.entries(witness["set"]), saturated(net, tree)
        terms = (1, tree), (-1, [edge for edge in entries if full.isdisjoint(edge)])
        if witness["scaled"]:
            return at_most(instance, 0, *terms, (1 - len(tree), entries))
        return at_most(instance, len(tree) - 1, *terms)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        net, tree, nodes = network_of(instance), witness["tree"], witness["set"]
        return (
            isinstance(witness["scaled"], bool)
            and _is_tree(net, tree)
            and ends(tree) <= nodes <= net.others
            and bool(saturated(net, tree))
        )

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        if max(facet.inequality.coefficients) != 1:
            return
        net, (tree, negative) = network_of(facet.instance), signs(facet)
        if len(ends(tree)) != len(tree) + 1 or not _is_tree(net, tree):
            return
        # Without the scale, edges at B do not show whether they cross. The largest set that fits
        # gives a row at least as strong as any other's.
        scaled = not facet.inequality.rhs
        blocked = negative + ([] if scaled else net.meeting(saturated(net, tree), net.links))
        near = net.reached(net.root, (edge for edge in net.links if edge not in blocked))
        nodes = net.far_side(negative, net.links) if scaled else net.relays - near
        yield {"tree": tree, "set": nodes | ends(tree), "scaled": scaled}


class CrowdedTree(ListedFamily):
    """``x(F) + Σ_{u ∈ U} x(δ(u) ∩ E[V(F) ∪ Z]) ≤ |F| + c(U) − 1``.

    F is a tree, and U holds at least two of its nodes. Z is a non-empty set of neighbours of U
    outside F, one fewer than the capacity that F leaves to U.

    It is valid. The sum over U is at most c(U), which settles the case ``x(F) < |F|``. A rooted
    tree with all of F has no other edge within V(F), and at most one from V(F) to each node of Z,
    so the sum is at most c(U) − 1. The conjecture ``crowded-tree-facets`` gives a condition under
    which it is a facet.
    """

    name = "crowded-tree"
    formula = "x(F) + sum_{u in U} x(delta(u) & E[V(F) + Z]) <= |F| + c(U) - 1"
    latex = r"x(F) + \sum_{u \in U} x(\delta(u) \cap E[V(F) \cup Z]) \le |F| + c(U) - 1"
    symbols = {
        "F": "the edges of a tree (`tree`)",
        "V(F)": "the nodes of that tree",
        "U": "at least two of those nodes (`centres`)",
        "Z": "some neighbours of U outside the tree (`shared`)",
    }
    source = "Ours"
    references = ("kerivin-zhao-study", "zhao")
    shape = {"tree": "edges", "centres": "nodes", "shared": "nodes"}

    @staticmethod
    def _neighbours(net: Network, tree: Collection[Edge], centres: Nodes) -> Nodes:
        return ends(net.meeting(net.relays, net.cut(centres))) - ends(tree)

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        net = network_of(instance)
        for tree in _trees(net, net.edges):
            for centres in map(frozenset, subsets(sorted(ends(tree)), least=2)):
                if (size := sum(_room(net, tree, u) for u in centres) - 1) > 0:
                    for shared in combinations(sorted(self._neighbours(net, tree, centres)), size):
                        yield {"tree": tree, "centres": centres, "shared": shared}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        net, tree, centres = network_of(instance), witness["tree"], witness["centres"]
        inside = net.inside(ends(tree).union(witness["shared"]))
        stars = ((1, net.meeting({u}, inside)) for u in centres)
        rhs = len(tree) + sum(net.capacity[u] for u in centres) - 1
        return at_most(instance, rhs, (1, tree), *stars)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        net, tree = network_of(instance), witness["tree"]
        centres, shared = witness["centres"], witness["shared"]
        return (
            bool(shared)
            and _is_tree(net, tree)
            and len(centres) >= 2
            and centres <= ends(tree)
            and shared <= self._neighbours(net, tree, centres)
            and len(shared) == sum(_room(net, tree, u) for u in centres) - 1
        )

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        # An edge from U to Z has the coefficient 1, so the row is not scaled.
        if not set(facet.inequality.coefficients) <= {0, 1, 2, 3}:
            return
        net, row = network_of(facet.instance), {e: a for e, a in coefficients(facet).items() if a}
        within = net.meeting(net.relays, net.inside(ends(row)))
        counts = {e: (row.get(e, 0), row.get(e, 0) - 1) for e in within}
        for centres in sets_with_ends(counts, budget.spend):
            rest = {edge: a - len(centres.intersection(edge)) for edge, a in row.items()}
            if set(rest.values()) == {0, 1}:
                tree = [edge for edge in rest if rest[edge]]
                yield {"tree": tree, "centres": centres, "shared": ends(row) - ends(tree)}
