"""Bisections: what the paper's three models share, and the listing of their cuts."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress

from facetlab.core.instance import Instance
from facetlab.geometry.knapsack import Knapsack, check_sums, completable, subset_sums
from facetlab.geometry.points import Point
from facetlab.graphs.cuts import ends
from facetlab.graphs.masks import components, mask_of, members
from facetlab.graphs.patterns import shores


def knapsack_of(instance: Instance) -> Knapsack:
    """Return the knapsack of the polytope P_K, (2) in the paper."""
    return Knapsack(instance["weight"], instance["capacity"])


def binds(instance: Instance) -> bool:
    """Say whether the capacity is less than the total weight. If not, every cut is a bisection."""
    return bool(sum(instance["weight"]) > instance["capacity"])


def cut_of(instance: Instance, cluster: int) -> Point:
    """Return the incidence vector of δ(S), for a node set S given as a mask."""
    return tuple([(cluster >> u ^ cluster >> v) & 1 for u, v in instance.edges])


def weight_of(instance: Instance, cluster: int) -> int:
    """Return f(S), for a node set given as a mask."""
    return sum([f for node, f in enumerate(instance["weight"]) if cluster >> node & 1])


def is_bisection(instance: Instance, cluster: int) -> bool:
    """Say whether f(S) ≤ F and f(V∖S) ≤ F, for a node set given as a mask."""
    capacity: int = instance["capacity"]
    return sum(instance["weight"]) - capacity <= weight_of(instance, cluster) <= capacity


def bisections(instance: Instance) -> list[int]:
    """Return the mask of each bisection S, straight from the definition."""
    return [s for s in range(1 << len(instance.nodes)) if is_bisection(instance, s)]


def cluster_weights(instance: Instance, cut: Sequence[int]) -> set[int]:
    """Return f(S) for every bisection S with this cut; none if the vector is no cut."""
    if any(value not in (0, 1) for value in cut):
        return set()
    pairs = shores(instance["weight"], instance.edges, list(compress(instance.edges, cut)))
    if pairs is None:
        return set()
    least, total, capacity = sum(map(min, pairs)), sum(instance["weight"]), instance["capacity"]
    sums = (least + more for more in subset_sums(abs(a - b) for a, b in pairs))
    return {weight for weight in sums if total - capacity <= weight <= capacity}


def isolated_weights(instance: Instance) -> list[int]:
    """Return the weights of the nodes without an edge."""
    return [
        f for f, around in zip(instance["weight"], instance.adjacency, strict=True) if not around
    ]


def bisection_cuts(instance: Instance) -> Iterator[tuple[Point, set[int]]]:
    """Yield each bisection cut once, with what its clusters weigh without isolated nodes.

    Nodes are placed one at a time, and a subset-sum table ends every branch that no bisection
    completes. A cut does not tell the two shores of a component apart, so the first node of each
    is placed in S, and the nodes before it count both ways round.
    """
    total, capacity = sum(instance["weight"]), instance["capacity"]
    if total > 2 * capacity:
        return
    parts = components(instance.adjacency, mask_of(ends(instance.edges)))
    order = [node for part in parts for node in members(part)]
    firsts = {members(part)[0] for part in parts}
    weights = [instance["weight"][node] for node in order]
    placed = [0, *accumulate(weights)]
    reachable = completable(weights + isolated_weights(instance), total - capacity, capacity)
    stack = [(0, 0, {0})]
    while stack:
        depth, cluster, sums = stack.pop()
        sums = {s for s in sums if bisect_right(reachable[depth], s) % 2}
        if not sums:
            continue
        if depth == len(order) or order[depth] in firsts:
            sums |= {placed[depth] - s for s in sums}
            check_sums(len(sums))
        else:
            stack.append((depth + 1, cluster, sums))
        if depth == len(order):
            yield cut_of(instance, cluster), sums
        else:
            stack.append(
                (depth + 1, cluster | 1 << order[depth], {s + weights[depth] for s in sums})
            )
