"""Shell inequalities, which hold the 13 facets that the paper's example leaves unexplained."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import reduce
from itertools import combinations, product
from math import comb
from operator import xor

from facetlab.core import Budget, ConditionFamily, Facet, Floats, Instance, Witness
from facetlab.geometry import Inequality
from facetlab.graphs import Edge, breadth_first, is_rooted_tree, odd_splits, subsets, sums_below

from ..terms.cuts import binds, is_bisection
from ..terms.patterns import PatternRow, is_exact_equipartition, nearest_patterns, overloads
from ..terms.tight import own_row, small_rows

RADII = (0, 1, 2)
#: The sign of a coefficient, and its β.
_FACTORS = list(product((1, -1), range(3)))


def _is_spanning_tree(instance: Instance, edges: Collection[Edge]) -> bool:
    return len(edges) == len(instance.nodes) - 1 and is_rooted_tree(0, edges)


def _metric(instance: Instance, tree: Sequence[Edge]) -> tuple[dict[Edge, int], int]:
    """Return each edge's length in the distance τ, and the step between its values."""
    if not is_exact_equipartition(instance):
        return dict.fromkeys(tree, 1), 1
    odd = odd_splits(instance["weight"], tree)
    return {e: 1 if e in odd else 2 for e in tree}, 2


def _inner_shell(
    instance: Instance, tree: Sequence[Edge], cut: Collection[Edge], radius: int
) -> list[tuple[Edge, ...]] | None:
    """Return the changes of the pattern, of length `radius`, that give a bisection.

    None if the pattern is a bisection, if one is nearer, or if the radius has the wrong parity.
    """
    if not overloads(instance, tree, cut):
        return None
    length, step = _metric(instance, tree)
    if (sum(length[e] for e in cut) + instance["capacity"] + radius) % step:
        return None
    # Changing an edge moves the nodes below it to the other cluster.
    below = sums_below(breadth_first(tree, [0]), lambda node: 1 << node)
    far, shell = reduce(xor, [below[e] for e in cut], 0), []
    for changed in (edges for size in range(radius + 1) for edges in combinations(tree, size)):
        distance = sum([length[e] for e in changed])
        if distance <= radius and is_bisection(
            instance, reduce(xor, map(below.__getitem__, changed), far)
        ):
            if distance < radius:
                return None
            shell.append(changed)
    return shell


def _witness(
    cut: Collection[Edge], radius: int, beta: Mapping[Edge, int], cover: int
) -> dict[str, object]:
    raised = {key: [e for e in beta if beta[e] == k] for key, k in (("once", 1), ("twice", 2))}
    return {"tree": list(beta), "cut": cut, "radius": radius, "cover": cover} | raised


def _beta(witness: Witness) -> dict[Edge, int]:
    return {e: (e in witness["once"]) + 2 * (e in witness["twice"]) for e in witness["tree"]}


def _clears(
    instance: Instance,
    cut: Collection[Edge],
    shell: Sequence[Sequence[Edge]],
    beta: Mapping[Edge, int],
    cover: int,
) -> bool:
    """Say whether β·d ≥ cover holds on every bisection, and strictly on the shell."""
    if not all(sum(beta[e] for e in changed) > cover for changed in shell):
        return False
    return not cover or overloads(instance, [e for e in beta if beta[e]], cut)


def _rows(facet: Facet, budget: Budget) -> Iterator[PatternRow]:
    """Yield a facet's own row, or with equations those that fit a shell on some spanning tree."""
    instance, size = facet.instance, len(facet.instance.nodes) - 1
    if not facet.polytope.points.equations:
        yield own_row(facet)
        return
    budget.spend(0 if facet.polytope.holds_points else comb(len(instance.edges), size))
    for tree in combinations(instance.edges, size):
        budget.spend(size)
        if _is_spanning_tree(instance, tree):
            length, step = _metric(instance, tree)
            costs = {e: [s * (c + step * k) for s, k in _FACTORS] for e, c in length.items()}
            yield from small_rows(facet, [costs.get(e, [0]) for e in instance.edges], budget.spend)


class Shell(ConditionFamily):
    """``τ + s·(β·d − k) ≥ t + s``, around a pattern on a spanning tree.

    d_e says whether a cut differs from the pattern on e. In general the distance is τ = Σ d_e and
    s = 1. When f(V) = 2F, an edge that splits the tree into two even weights counts twice in τ,
    and s = 2. The pattern is no bisection, and none is nearer than the radius t ≤ 2; for s = 2,
    t has the parity of F plus the length of the pattern's cut edges. The *shell* is the
    bisections at distance t, found by changing at most two edges. Either k = 0 and β is 0/1, or
    k = 1, β ≤ 2 and the support of β gives a forest cover. On the shell, β·d must exceed k.

    Valid: β·d ≥ k at every bisection. For s = 2, the edges that count once form a T-join of the
    odd weights, so τ ≡ t modulo 2. Hence either τ ≥ t + s, or the bisection is in the shell and
    β·d − k ≥ 1. On a tree with P_B full-dimensional, a member that reads ``α·d ≥ 2`` is a facet
    exactly when each edge with α_e = 2 alone gives a bisection, no α_e is larger, and the pairs
    of the other edges that give one form a graph without a bipartite component.

    Membership is not read off the graph alone: it weighs the O(n²) patterns within two edges of
    the given one. The radius and the coefficients are bounded, and the family misses a facet
    already on a tree with seven nodes (``bisection/trees-complete``). Separation tries the nearest
    pattern, with k = 0 and t ≤ 1.
    """

    name = "shell"
    formula = "distance from a pattern + s (beta.d - k) >= t + s, with beta.d > k at distance t"
    latex = r"\tau + s\,(\beta \cdot d - k) \ge t + s"
    symbols = {
        "d_e": "1 − x_e if the pattern (`cut`) cuts the edge e of the `tree`, and else x_e",
        r"\tau": "the distance from the pattern: the sum of the d_e, some of them twice",
        "s": "2 if the clusters must weigh the same, and otherwise 1",
        "t": "a distance that no bisection is nearer than (`radius`)",
        r"\beta": "a factor 0, 1 or 2 for each edge of the tree (`once`, `twice`)",
        "k": "1 if β gives a forest cover, and otherwise 0 (`cover`)",
    }
    source = "Ours"
    references = ("armbruster",)
    kind = "shape"
    sense = ">="
    separation = "heuristic"
    shape = {"tree": "edges", "cut": "edges", "radius": "value"} | {
        "once": "edges",
        "twice": "edges",
        "cover": "value",
    }

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        trees = combinations(instance.edges, len(instance.nodes) - 1) if binds(instance) else ()
        for tree in (edges for edges in trees if _is_spanning_tree(instance, edges)):
            for radius, cut in product(RADII, subsets(tree)):
                shell = _inner_shell(instance, tree, cut, radius)
                for cover in () if shell is None else (0, 1):
                    for values in product(range(cover + 2), repeat=len(tree)):
                        beta = dict(zip(tree, values, strict=True))
                        if _clears(instance, cut, shell or (), beta, cover):
                            yield _witness(cut, radius, beta, cover)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        length, step = _metric(instance, witness["tree"])
        costs = {e: length[e] + step * raised for e, raised in _beta(witness).items()}
        least = witness["radius"] + step * (1 + witness["cover"])
        return PatternRow(costs, witness["cut"], least).inequality(instance)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        tree, cut, radius, cover = (witness[key] for key in ("tree", "cut", "radius", "cover"))
        if not (
            set(tree).issuperset([*cut, *witness["once"], *witness["twice"]])
            and type(radius) is type(cover) is int
            and radius in RADII
            and cover in (0, 1)
            and _is_spanning_tree(instance, tree)
            and max(_beta(witness).values(), default=0) <= cover + 1
        ):
            return False
        shell = _inner_shell(instance, tree, cut, radius)
        return shell is not None and _clears(instance, cut, shell, _beta(witness), cover)

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        """Yield what the coefficients say, for each right side that a member has."""
        for row, cut, least in _rows(facet, budget):
            if 0 < least <= 6 and _is_spanning_tree(facet.instance, row):
                length, step = _metric(facet.instance, list(row))
                for cover, radius in product((0, 1), RADII):
                    scale, rest = divmod(radius + step * (1 + cover), least)
                    costs = {e: scale * c - length[e] for e, c in row.items()}
                    if not rest and set(costs.values()) <= {0, step, 2 * step}:
                        yield _witness(cut, radius, {e: c // step for e, c in costs.items()}, cover)

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        for near, radius in product(nearest_patterns(instance, point), RADII[:2]):
            if _is_spanning_tree(instance, tree := near.forest):
                shell = _inner_shell(instance, tree, near.cut, radius)
                if shell is not None:
                    yield _witness(near.cut, radius, {e: int((e,) in shell) for e in tree}, 0)
