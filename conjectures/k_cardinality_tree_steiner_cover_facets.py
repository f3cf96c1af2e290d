"""A sufficient condition for a Steiner cover inequality to be a facet."""

from itertools import combinations, combinations_with_replacement

from facetlab import holds, judged, members_to_try

from common.k_cardinality_tree import facet_conjecture


def witness(sizes):
    F, R, start = [], [], 0
    for size in sizes:
        terminals, *others = combinations(range(start, start + size), 2)
        F += others or [terminals]
        R += terminals
        start += size
    return {"F": F, "R": R}


def choices(instance, largest):
    """Yield the sizes of the components that the statement allows."""
    n, k = len(instance.nodes), instance["k"]
    for p in range(2, k // 2 + 2):
        for sizes in combinations_with_replacement(range(2, largest + 1), p):
            if sum(sizes) <= n and max(sizes) > 2 and sum(min(s, 3) for s in sizes) == k + 2:
                yield sizes


def draw(instance, random):
    return witness(random.choice(list(choices(instance, 5))))


def check(instance):
    orbits = map(witness, choices(instance, len(instance.nodes)))
    members = members_to_try(instance, "steiner-cover", draw, orbits)
    for member, _, facet in judged(instance, members, lambda member: True):
        yield holds(facet, member=member)


CONJECTURE = facet_conjecture(
    "steiner-cover-facets",
    "A Steiner cover inequality is a facet if F has at least two components, R is two nodes of "
    "each, joining R takes exactly k + 2 nodes, and each component is an edge or, for at least "
    "one, a clique less the edge between its terminals.",
    check,
    expected="undecided",
)
