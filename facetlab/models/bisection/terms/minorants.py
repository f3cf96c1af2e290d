"""The best linear lower bounds on the lighter shore of a star (Propositions 40, 41 and 44)."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from facetlab.geometry import Number
from facetlab.graphs import subsets

ByNode = Sequence[Number] | Mapping[int, Number]


def has_heavy_centre(a: ByNode, centre: int, leaves: Collection[int]) -> bool:
    """Say whether the centre weighs as much as its leaves, the case of Proposition 41."""
    return sum(a[v] for v in leaves) <= a[centre]


def is_feasible_triple(
    a: ByNode, centre: int, leaves: Collection[int], positive: Collection[int], critical: int
) -> bool:
    """Say whether V_p and v̄ are leaves with a(V_p) ≤ a(V)/2 < a(V_p) + a(v̄)."""
    if critical not in leaves or not set(positive) <= set(leaves) - {critical}:
        return False
    total, packed = a[centre] + sum(a[v] for v in leaves), sum(a[v] for v in positive)
    return 2 * packed <= total < 2 * (packed + a[critical])


def feasible_triples(
    a: ByNode, centre: int, leaves: Collection[int]
) -> Iterator[tuple[tuple[int, ...], int]]:
    """Yield V_p and v̄ of each feasible triple; V_n is the other leaves."""
    for positive in subsets(leaves):
        for critical in leaves:
            if is_feasible_triple(a, centre, leaves, positive, critical):
                yield positive, critical


def triple_minorant(
    a: ByNode, centre: int, leaves: Collection[int], positive: Collection[int], critical: int
) -> dict[int, Number]:
    """Return each leaf's coefficient in (28). They add up to the centre's weight."""
    minorant = {v: a[v] if v in positive else -a[v] for v in leaves if v != critical}
    return minorant | {critical: a[centre] - sum(minorant.values())}


def star_minorants(a: ByNode, centre: int, leaves: Collection[int]) -> list[dict[int, Number]]:
    """Return the coefficients γ, by leaf, of each different inequality (29) or (31).

    On every cut of the star, ``Σ γ[v]·x[centre,v]`` is at most the weight of either shore.

    >>> star_minorants([1, 1, 1, 1], 0, [1, 2, 3])[0] == {1: 1, 2: 1, 3: -1}
    True
    """
    if has_heavy_centre(a, centre, leaves):
        return [{v: a[v] for v in leaves}]
    found = (triple_minorant(a, centre, leaves, *t) for t in feasible_triples(a, centre, leaves))
    return [dict(entries) for entries in dict.fromkeys(tuple(sorted(m.items())) for m in found)]


def best_star_minorant(
    a: ByNode, centre: int, x: Mapping[int, Number | float]
) -> dict[int, Number]:
    """Return the minorant that is largest at a point, given by leaf (proof of Proposition 44).

    This is a continuous knapsack problem: the leaves are packed in order of falling x.

    >>> best_star_minorant([1, 1, 1, 1], 0, {1: 0, 2: 1, 3: 1})
    {1: -1, 2: 1, 3: 1}
    """
    room = a[centre] + sum(a[v] for v in x)
    minorant = {}
    for leaf in sorted(x, key=lambda v: -x[v]):
        packed = min(2 * a[leaf], room)
        minorant[leaf], room = packed - a[leaf], room - packed
    return {leaf: minorant[leaf] for leaf in x}
