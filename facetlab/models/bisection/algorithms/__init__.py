"""The paper's algorithms: truncation, minimal roots, and minorants and facets on stars.

Nodes are given and returned by number. A knapsack inequality is a pair of its coefficients by
node and its right side; the default is the weight inequality. The separation of walks is ours.
"""

from collections.abc import Collection, Sequence

from facetlab.core import Instance, Member
from facetlab.errors import InputError
from facetlab.geometry import Inequality, KnapsackRow, Number, exact, truncate
from facetlab.graphs import GRAPH_CLASSES, Edge, breadth_first, edge_of, is_rooted_tree, sums_below

from ..families.separation import violated_walk_sum
from ..families.walks import ODD_WALK, TRUNCATED_TREE, WALK
from ..model import CLUSTER_WEIGHT_MODEL, MODEL
from ..terms.cuts import knapsack_of
from ..terms.minorants import best_star_minorant, star_minorants

__all__ = [
    "best_star_minorant",
    "minimal_root",
    "separate_walks",
    "star_facets",
    "star_minorants",
    "truncate",
    "truncated_tree_inequality",
]


def _knapsack(instance: Instance, given: KnapsackRow | None) -> KnapsackRow:
    MODEL.check_instance(instance)
    if given is None:
        return knapsack_of(instance).row
    a, a0 = {node: exact(value) for node, value in given[0].items()}, exact(given[1])
    if not knapsack_of(instance).is_valid(a, a0):
        raise InputError(
            f"The knapsack inequality with coefficients {a} and right side {a0} must be valid, "
            "and have non-negative coefficients on the instance's nodes."
        )
    return a, a0


def _subtree(instance: Instance, given: Collection[Edge] | None, root: int) -> list[Edge]:
    tree = [edge_of(u, v) for u, v in (instance.edges if given is None else given)]
    inside = root in instance.nodes and set(tree) <= set(instance.edges)
    if not inside or not is_rooted_tree(root, tree):
        raise InputError(f"The edges {tree} are not a subtree of the graph that holds node {root}.")
    return tree


def truncated_tree_inequality(
    instance: Instance,
    root: int,
    *,
    tree: Collection[Edge] | None = None,
    knapsack: KnapsackRow | None = None,
) -> Inequality:
    """Return the truncated knapsack tree inequality (5) of a rooted subtree, by default the graph.

    Where the tree's nodes fit into one cluster, (5) as printed may be invalid; this truncates as
    Lemma 3 does, and then returns a row that every point satisfies.

    >>> path = MODEL.instance([(0, 1), (1, 2), (2, 3), (3, 4)], capacity=3)
    >>> truncated_tree_inequality(path, 2) == Inequality.at_least([1, 2, 2, 1], 2)
    True
    """
    a, a0 = _knapsack(instance, knapsack)
    witness = {"root": root, "tree": _subtree(instance, tree, root), "a": a, "a0": a0}
    return TRUNCATED_TREE.inequality(instance, witness)


def minimal_root(
    instance: Instance,
    *,
    tree: Collection[Edge] | None = None,
    knapsack: KnapsackRow | None = None,
    start: int | None = None,
) -> int:
    """Return a root that gives a subtree's strongest truncated inequality (Theorem 7).

    From `start`, the root crosses its edge with the largest coefficient for as long as that
    lowers the coefficient (Propositions 9 and 10).

    >>> minimal_root(MODEL.instance([(0, 1), (1, 2), (2, 3), (3, 4)], capacity=3))
    1
    """
    a, a0 = _knapsack(instance, knapsack)
    root = min(map(min, tree or ()), default=0) if start is None else start
    edges = _subtree(instance, tree, root)
    parents = breadth_first(edges, [root])
    below, total = sums_below(parents, lambda v: a.get(v, 0)), sum(a.get(v, 0) for v in parents)
    while around := [e for e in edges if root in e]:
        e = max(around, key=lambda e: min(below[e], total - a0))
        if min(below[e], total - a0) <= total - below[e]:
            break
        root, below[e] = sum(e) - root, total - below[e]
    return root


def star_facets(instance: Instance) -> list[Inequality]:
    """Return the facets of a star's cluster weight polytope, without a hull (Theorem 47).

    The capacity must be at least the total weight, and that must be positive.

    >>> len(star_facets(CLUSTER_WEIGHT_MODEL.instance([(0, 1), (0, 2), (0, 3)], capacity=4)))
    12
    """
    CLUSTER_WEIGHT_MODEL.check_instance(instance)
    a = instance["weight"]
    if not (0 < sum(a) <= instance["capacity"] and GRAPH_CLASSES["stars"](instance.graph)):
        raise InputError(
            "Theorem 47 needs a star whose total weight is positive and at most the capacity."
        )
    rows = {
        member.inequality
        for family in instance.model.families
        for member in family.generate(instance)
        if family.trivial or instance.graph.degree[member.numbered_witness["centre"]] == len(a) - 1
    }
    # The one exception of Proposition 39.
    halves = (e for e in instance.edges if 2 * a[e[0]] == 2 * a[e[1]] == sum(a))
    return sorted(rows - {instance.inequality({e: 1}, "<=", 1) for e in halves})


def separate_walks(
    instance: Instance,
    point: Sequence[Number],
    *,
    odd: bool = False,
    knapsack: KnapsackRow | None = None,
) -> Member | None:
    """Return a most violated walk inequality on one knapsack inequality, or None if all hold.

    The point lies in [0, 1]^E. If it satisfies the odd cycle inequalities, this takes one
    shortest-path computation a root. The family's own `separate` covers every knapsack inequality.

    >>> path = MODEL.instance([(0, 1), (1, 2), (2, 3)], capacity=2)
    >>> separate_walks(path, [1, 1, 0]).inequality.slack([1, 1, 0])
    -1
    """
    inequality, x = _knapsack(instance, knapsack), [exact(value) for value in point]
    if len(x) != len(instance.edges) or not all(0 <= value <= 1 for value in x):
        raise InputError(f"The point must have {len(instance.edges)} coordinates, each in [0, 1].")
    family = ODD_WALK if odd else WALK
    found = violated_walk_sum(instance, x, family.variant, knapsack=inequality)
    return None if found is None else family.member(instance, family.witness(found))
