"""A sufficient condition for a jump inequality to be a facet."""

from itertools import combinations, pairwise, product

from facetlab import holds, judged, members_to_try

from common.k_cardinality_tree import facet_conjecture, graphs


def orbits(instance):
    n, k = len(instance.nodes), instance["k"]
    for between in range(1, k + 1):
        for cuts in combinations(range(1, n), between + 1):
            layers = [range(low, high) for low, high in pairwise((0, *cuts, n))]
            first, *middle, last = layers
            if len(first) + between + len(last) == k + 2 and min(map(len, middle)) >= 2:
                for a, b in product(graphs(len(first), "trees"), graphs(len(last), "trees")):
                    F = [*a.edges, *((last[u], last[v]) for u, v in b.edges)]
                    yield {"layers": layers, "F": F}


def draw(instance, random):
    split, size = sorted(random.sample(range(1, instance["k"] + 2), 2))
    between, rest = instance["k"] + 2 - size, instance.nodes[size:]
    ends = range(split), range(split, size)
    F = [(random.randrange(end[0], v), v) for end in ends for v in end[1:]]
    return {"layers": [ends[0], *(rest[i::between] for i in range(between)), ends[1]], "F": F}


def is_thick(member):
    return min(map(len, member.numbered_witness["layers"][1:-1])) >= 2 or None


def check(instance):
    members = members_to_try(instance, "jump", draw, orbits(instance))
    for member, _, facet in judged(instance, members, is_thick):
        yield holds(facet, member=member)


CONJECTURE = facet_conjecture(
    "jump-facets",
    "A jump inequality is a facet if F is a spanning tree of each end layer, and every other "
    "layer has at least two nodes.",
    check,
)
