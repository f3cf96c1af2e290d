"""When a forest inequality is a facet."""

from itertools import combinations

import networkx as nx

from facetlab import iff, judged, members_to_try

from common.k_cardinality_tree import facet_conjecture, graphs


def orbits(instance):
    for forest in filter(nx.is_forest, graphs(instance["k"] + 2, "all")):
        yield {"W": list(forest), "F": list(forest.edges)}


def draw(instance, random):
    W = range(instance["k"] + 2)
    return {"W": W, "F": [(random.randrange(v), v) for v in W[1:] if random.random() < 0.5]}


def check(instance):
    def condition(member):
        shared = {len(set(e) & set(f)) for e, f in combinations(member.numbered_witness["F"], 2)}
        return 0 in shared and (1 in shared or len(instance.nodes) == instance["k"] + 3)

    members = members_to_try(instance, "forest", draw, orbits(instance))
    for member, met, facet in judged(instance, members, condition):
        yield iff(met, facet, member=member)


CONJECTURE = facet_conjecture(
    "forest-facets",
    "A forest inequality is a facet exactly when F has two disjoint edges and, if n > k + 3, "
    "also two adjacent ones.",
    check,
)
